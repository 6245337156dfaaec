package consumer

import io.moduletest.ModuleTest
import io.moduletest.Preset
import io.moduletest.time.Flusher
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.test.runTest
import kotlinx.coroutines.withTimeoutOrNull
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatIllegalStateException
import org.junit.jupiter.api.Test
import org.mockito.kotlin.verify
import org.springframework.beans.factory.annotation.Autowired

@ModuleTest(Shop::class)
@Preset("stocked")
class DeclaredAnswerTests @Autowired constructor(private val shop: Shop, private val warehouse: Warehouse) {

    @Test
    fun `a suspend function takes args and returns as its source shows them`(): Unit = runBlocking {
        assertThat(warehouse.stockOf("sku-1")).isEqualTo(7)
        assertThat(warehouse.stockOf("sku-2")).isZero()
        assertThat(warehouse.items()).containsExactly(Item("sku-1", 2, emptyList(), "fragile"))
    }

    @Test
    fun `a suspend function goes through its sequence`(): Unit = runBlocking {
        assertThat(shop.buy("last-one")).isTrue()
        assertThat(shop.buy("last-one")).isFalse()
    }

    @Test
    fun `a suspend function without a result needs no returns`(): Unit = runBlocking {
        assertThat(shop.buy("sku-1")).isTrue()

        verify(warehouse).reserve("sku-1")
    }

    @Test
    fun `a suspend function throws what is declared`() {
        assertThatIllegalStateException()
            .isThrownBy { runBlocking { warehouse.reserve("locked") } }
            .withMessage("being counted")
    }

    @Test
    fun `a suspend function answers after exactly the declared time`(@Autowired flusher: Flusher) {
        val start = flusher.now()

        assertThat(runBlocking { warehouse.stockOf("slow") }).isEqualTo(3)

        assertThat(flusher.now()).isEqualTo(start.plusSeconds(5))
    }

    @Test
    fun `its caller is suspended meanwhile, and can time out`(@Autowired flusher: Flusher): Unit = runBlocking {
        val start = flusher.now()

        val answers = listOf(4_000L, 6_000L, 6_000L).map { async { withTimeoutOrNull(it) { warehouse.stockOf("slow") } } }

        assertThat(answers.awaitAll()).containsExactly(null, 3, 3)
        assertThat(flusher.now()).isEqualTo(start.plusSeconds(5))
    }

    @Test
    fun `under runTest the declared time passes on both clocks`(@Autowired flusher: Flusher) = runTest {
        val start = flusher.now()

        val answers = listOf(4_000L, 6_000L).map { withTimeoutOrNull(it) { warehouse.stockOf("slow") } }

        assertThat(answers).containsExactly(null, 3)
        assertThat(flusher.now()).isEqualTo(start.plusSeconds(5))
    }

    @Test
    fun `a property that is left out keeps its default, and else is null`(): Unit = runBlocking {
        assertThat(warehouse.find("sku-1")).isEqualTo(Item("sku-1", 1, listOf("new"), null))
    }

    @Test
    fun `args see a default argument`() {
        assertThat(warehouse.shelfOf("sku-1")).isEqualTo("A1")
        assertThat(warehouse.shelfOf("sku-1", "annex")).isNull()
    }

    @Test
    fun `the name of an object in a sealed hierarchy gives that very object`() {
        assertThat(warehouse.deliveryOf("o-1")).isSameAs(Delivery.Pending)
        assertThat(warehouse.deliveryOf("o-2")).isSameAs(Delivery.Lost)
    }

    @Test
    fun `keys single out a class in a sealed hierarchy`() {
        assertThat(warehouse.deliveryOf("o-3")).isEqualTo(Delivery.Shipped("post"))
    }
}
