package consumer.orders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.verify;

import consumer.stock.Stock;
import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest
class OrdersSliceTests {

    @Test
    void theOtherModuleIsAMock(@Autowired Orders orders, @Autowired Stock stock) {
        assertThat(orders.place()).isFalse();
        verify(stock).count();
    }
}
