package consumer

import io.moduletest.ModuleTest
import io.moduletest.time.Flusher
import org.junit.jupiter.api.Test
import org.mockito.kotlin.verify
import org.mockito.kotlin.verifyNoInteractions
import org.springframework.beans.factory.annotation.Autowired
import java.time.Duration

@ModuleTest(Shop::class)
class TimeTests(@param:Autowired private val flusher: Flusher) {

    @Test
    fun `a lambda on a pool wakes at its deadline and not before`(
        @Autowired shop: Shop,
        @Autowired warehouse: Warehouse,
    ) {
        shop.traceLater("o-1")

        flusher.advance(Duration.ofHours(1).minusNanos(1))
        verifyNoInteractions(warehouse)

        flusher.advance(Duration.ofNanos(1))
        verify(warehouse).deliveryOf("o-1")
    }
}
