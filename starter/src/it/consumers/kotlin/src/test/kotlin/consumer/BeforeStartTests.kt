package consumer

import io.moduletest.BeforeStart
import io.moduletest.ModuleTest
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.junit.platform.engine.TestExecutionResult
import org.junit.platform.engine.discovery.DiscoverySelectors.selectClass
import org.junit.platform.testkit.engine.EngineTestKit
import org.mockito.kotlin.whenever
import org.springframework.beans.factory.annotation.Autowired

@ModuleTest(Shop::class)
class BeforeStartTests {

    @Test
    fun `with JvmStatic a method of the companion stubs before the beans start`(@Autowired shop: Shop) {
        assertThat(shop.feeAtStart).isEqualTo(3)
    }

    @Test
    fun `without JvmStatic the test fails and says what to add`() {
        val failures = EngineTestKit.engine("junit-jupiter")
            .selectors(selectClass(ForgottenJvmStaticCase::class.java))
            .execute()
            .allEvents()
            .failed()
            .list()
            .map { it.getRequiredPayload(TestExecutionResult::class.java).throwable.get().message }

        assertThat(failures).containsExactly(
            "The @BeforeStart method BeforeStartTests.ForgottenJvmStaticCase.Companion.aFeeIsDue would never run. " +
                "Add @JvmStatic.",
        )
    }

    companion object {
        @JvmStatic
        @BeforeStart
        fun aFeeIsDue(tariff: Tariff) {
            whenever(tariff.fee()).thenReturn(3)
        }
    }

    @ModuleTest(Shop::class)
    class ForgottenJvmStaticCase {

        @Test
        fun starts() {}

        companion object {
            @BeforeStart
            fun aFeeIsDue(tariff: Tariff) {
                whenever(tariff.fee()).thenReturn(3)
            }
        }
    }
}
