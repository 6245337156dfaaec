package com.acme.shop;

import static org.assertj.core.api.Assertions.assertThat;

import com.acme.shop.checkout.CheckoutModule;
import com.acme.shop.storefront.StorefrontModule;
import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.core.io.ClassPathResource;

@ModuleTest({CheckoutModule.class, StorefrontModule.class})
class DiagramTests {

    @Test
    void theManualShowsTodaysDiagram(@Autowired ModuleSlice slice) {
        assertThat(new ClassPathResource("checkout.mmd"))
                .satisfies(
                        file -> assertThat(slice.diagram()).isEqualTo(file.getContentAsString(StandardCharsets.UTF_8)));
    }
}
