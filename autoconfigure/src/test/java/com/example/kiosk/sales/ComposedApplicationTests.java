package com.example.kiosk.sales;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mockingDetails;

import com.example.kiosk.Cashbox;
import io.moduletest.Missing;
import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest(modules = ComposedApplicationTests.Sales.class, missing = Missing.REAL)
class ComposedApplicationTests {

    record Sales(Cashbox till) {}

    @Test
    void isFoundWithoutAMainMethod(@Autowired Sales sales) {
        assertThat(mockingDetails(sales.till()).isMock()).isFalse();
    }
}
