package consumer

import io.moduletest.ModuleTest
import io.moduletest.Preset
import io.moduletest.time.Flusher
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.mockito.kotlin.doReturn
import org.mockito.kotlin.stub
import org.mockito.kotlin.whenever
import org.springframework.beans.factory.annotation.Autowired

@ModuleTest(Shop::class)
@Preset("stocked")
class MockitoKotlinTests @Autowired constructor(private val warehouse: Warehouse, private val flusher: Flusher) {

    @Test
    fun `a call in on throws nothing`() {
        warehouse.stub { on { shelfOf("locked") } doReturn "C1" }

        assertThat(warehouse.shelfOf("locked")).isEqualTo("C1")
    }

    @Test
    fun `a call in on takes no time and uses up no step`() {
        val start = flusher.now()

        warehouse.stub { on { shelfOf("moving", "annex") } doReturn "C1" }

        assertThat(flusher.now()).isEqualTo(start)
        assertThat(warehouse.shelfOf("moving")).isEqualTo("B1")
    }

    @Test
    fun `a call in whenever throws nothing`() {
        whenever(warehouse.shelfOf("locked", "main")).thenReturn("C1")

        assertThat(warehouse.shelfOf("locked")).isEqualTo("C1")
    }

    @Test
    fun `a call in whenever throws nothing when it leaves out a default argument`() {
        whenever(warehouse.shelfOf("locked")).thenReturn("C1")

        assertThat(warehouse.shelfOf("locked")).isEqualTo("C1")
    }

    @Test
    fun `a suspend call in whenever takes no time`(): Unit = runBlocking {
        val start = flusher.now()

        whenever(warehouse.stockOf("slow")).thenReturn(9)

        assertThat(warehouse.stockOf("slow")).isEqualTo(9)
        assertThat(flusher.now()).isEqualTo(start)
    }

    @Test
    @Suppress("DEPRECATION") // In mockito-kotlin 5, on takes no suspend call.
    fun `a suspend call in onBlocking takes no time`() {
        val start = flusher.now()

        warehouse.stub { onBlocking { stockOf("slow") } doReturn 9 }

        assertThat(runBlocking { warehouse.stockOf("slow") }).isEqualTo(9)
        assertThat(flusher.now()).isEqualTo(start)
    }
}
