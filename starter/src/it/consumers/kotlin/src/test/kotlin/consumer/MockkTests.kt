package consumer

import com.ninjasquad.springmockk.MockkBean
import io.mockk.coEvery
import io.mockk.coVerify
import io.mockk.every
import io.moduletest.ModuleSlice
import io.moduletest.ModuleTest
import io.moduletest.time.Flusher
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.springframework.beans.factory.ObjectProvider
import org.springframework.beans.factory.annotation.Autowired
import java.time.Duration

@ModuleTest(Shop::class)
class MockkTests {
    @Autowired
    lateinit var shop: Shop

    @MockkBean(relaxUnitFun = true)
    lateinit var warehouse: Warehouse

    @Test
    fun `reserves what is in stock`() {
        coEvery { warehouse.stockOf("sku-1") } returns 7

        assertThat(runBlocking { shop.buy("sku-1") }).isTrue()

        coVerify { warehouse.reserve("sku-1") }
    }

    @Test
    fun `other dependencies stay automatic mocks`(@Autowired slice: ModuleSlice) {
        assertThat(slice.mocks()).containsOnlyKeys("tariff")
    }

    @Test
    fun `a task on the timeline reaches the mock`(@Autowired flusher: Flusher) {
        every { warehouse.deliveryOf("o-1") } returns Delivery.Pending
        shop.traceLater("o-1")

        flusher.advance(Duration.ofHours(1).minusNanos(1))
        coVerify(exactly = 0) { warehouse.deliveryOf(any()) }

        flusher.advance(Duration.ofNanos(1))
        coVerify(exactly = 1) { warehouse.deliveryOf("o-1") }
    }
}

@ModuleTest(Shop::class, Tariff::class)
class MockkInsideAModuleTests {
    @MockkBean(relaxed = true)
    lateinit var tariff: Tariff

    @Test
    fun `replaces a bean of a final class before the start`(@Autowired shop: Shop) {
        assertThat(shop.feeAtStart).isZero()
        coVerify(exactly = 1) { tariff.fee() }
    }
}

@ModuleTest(Shop::class, lazy = true)
class MockkInALazySliceTests {
    @MockkBean
    lateinit var tariff: Tariff

    @Test
    fun `is stubbed before the bean that calls it starts`(@Autowired shop: ObjectProvider<Shop>) {
        every { tariff.fee() } returns 3

        assertThat(shop.getObject().feeAtStart).isEqualTo(3)
    }
}
