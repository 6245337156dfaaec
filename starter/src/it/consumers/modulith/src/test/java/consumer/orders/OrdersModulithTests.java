package consumer.orders;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.modulith.test.ApplicationModuleTest;

@ApplicationModuleTest(ApplicationModuleTest.BootstrapMode.DIRECT_DEPENDENCIES)
class OrdersModulithTests {

    @Test
    void theOtherModuleIsReal(@Autowired Orders orders) {
        assertThat(orders.place()).isTrue();
    }
}
