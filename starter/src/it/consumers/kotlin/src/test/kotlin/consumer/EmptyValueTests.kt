package consumer

import io.moduletest.ModuleTest
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.springframework.beans.factory.annotation.Autowired

@ModuleTest(Shop::class)
class EmptyValueTests(@param:Autowired private val warehouse: Warehouse) {

    @Test
    fun `a suspend function returns the empty value of its declared result`(): Unit = runBlocking {
        assertThat(warehouse.stockOf("sku-1")).isZero()
        assertThat(warehouse.items()).isEmpty()
        assertThat(warehouse.find("sku-1")).isNull()
    }

    @Test
    fun `a suspend function without a result returns Unit`(): Unit = runBlocking {
        // A direct call would have the compiler supply Unit itself.
        val reserve: suspend (String) -> Any? = warehouse::reserve

        assertThat(reserve("sku-1")).isSameAs(Unit)
    }

    @Test
    fun `a Flow is empty`(): Unit = runBlocking {
        assertThat(warehouse.arrivals().toList()).isEmpty()
    }

    @Test
    fun `a final class is mocked`(@Autowired tariff: Tariff) {
        assertThat(tariff.fee()).isZero()
    }
}
