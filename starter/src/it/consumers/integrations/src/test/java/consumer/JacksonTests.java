package consumer;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

/** Boot 3.5 brings Jackson 2, and Boot 4 brings Jackson 3. Their annotations are the same. */
@ModuleTest(JacksonTests.Shop.class)
class JacksonTests {

    @Autowired
    Catalogue catalogue;

    @Test
    void aDeclaredAnswerMayUseTheNamesInJacksonsAnnotations() {
        assertThat(catalogue.item()).isEqualTo(new Catalogue.Item("sku-1", "Hat", Catalogue.Size.LARGE));
    }

    @Test
    void jacksonMakesATypeWithJsonTypeInfo() {
        assertThat(catalogue.discount()).isEqualTo(new Catalogue.Percentage(15));
    }

    record Shop(Catalogue catalogue) {}
}
