package consumer

import io.moduletest.ModuleTest
import io.moduletest.time.BackgroundTaskException
import io.moduletest.time.Flusher
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ExperimentalCoroutinesApi
import kotlinx.coroutines.FlowPreview
import kotlinx.coroutines.ObsoleteCoroutinesApi
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.channels.ticker
import kotlinx.coroutines.delay
import kotlinx.coroutines.flow.debounce
import kotlinx.coroutines.flow.flow
import kotlinx.coroutines.flow.flowOn
import kotlinx.coroutines.flow.toList
import kotlinx.coroutines.launch
import kotlinx.coroutines.reactor.awaitSingle
import kotlinx.coroutines.reactor.mono
import kotlinx.coroutines.runBlocking
import kotlinx.coroutines.test.currentTime
import kotlinx.coroutines.test.runTest
import kotlinx.coroutines.withContext
import kotlinx.coroutines.withTimeoutOrNull
import kotlinx.coroutines.yield
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.RepeatedTest
import org.junit.jupiter.api.Test
import org.springframework.beans.factory.annotation.Autowired
import reactor.core.publisher.Mono
import java.time.Duration
import java.time.Instant
import java.util.concurrent.FutureTask
import kotlin.time.TimeSource

@OptIn(ExperimentalCoroutinesApi::class, FlowPreview::class, ObsoleteCoroutinesApi::class)
@ModuleTest(Couriers::class)
class CoroutineTests(@param:Autowired private val couriers: Couriers, @param:Autowired private val flusher: Flusher) {
    private val start = flusher.now()
    private val hour = Duration.ofHours(1)

    private fun elapsed() = Duration.between(start, flusher.now())

    @Test
    fun `a delay ends at its deadline and not before`() {
        couriers.callAfter(hour)

        flusher.advance(hour.minusNanos(1))
        assertThat(couriers.calls).isEmpty()

        flusher.advance(Duration.ofNanos(1))
        assertThat(couriers.calls).containsExactly(start + hour)
    }

    @Test
    fun `a coroutine starts without a flush`() {
        couriers.callAfter(Duration.ZERO)

        assertThat(couriers.calls).containsExactly(start)
    }

    @Test
    fun `a cancelled delay leaves nothing pending`() {
        couriers.callAfter(hour).cancel()

        assertThat(flusher.pending()).isEmpty()
    }

    @Test
    fun `a loop counts as periodic`() {
        couriers.callEvery(hour)

        flusher.drain()

        assertThat(flusher.pending().map { it.periodic }).containsExactly(true)
    }

    @Test
    fun `runBlocking drives delays and time-outs`() {
        val mark = TimeSource.Monotonic.markNow()

        val result = runBlocking {
            delay(hour.toMillis())
            withTimeoutOrNull(hour.toMillis()) { awaitCancellation() }
        }

        assertThat(result as Any?).isNull()
        assertThat(elapsed()).hasHours(2)
        assertThat(mark.elapsedNow().inWholeMinutes).isEqualTo(120)
    }

    @Test
    fun `blocking calls on the IO dispatcher run side by side`() {
        val arrivals = runBlocking { List(10) { async { couriers.drive(hour) } }.awaitAll() }

        assertThat(arrivals).containsOnly(start + hour)
    }

    @Test
    fun `a limited dispatcher keeps its limit`() {
        val one = Dispatchers.IO.limitedParallelism(1)

        runBlocking { List(3) { async(one) { Thread.sleep(hour.toMillis()) } }.awaitAll() }

        assertThat(elapsed()).hasHours(3)
    }

    @Test
    fun `a flow is debounced in virtual time`() {
        val typed = flow {
            for ((text, pause) in listOf("a" to 10_000L, "ab" to 90_000L, "abc" to 0L)) {
                emit(text)
                delay(pause)
            }
        }

        assertThat(runBlocking { typed.flowOn(Dispatchers.Default).debounce(60_000).toList() })
            .containsExactly("ab", "abc")
    }

    @Test
    fun `a ticker keeps its rate`() {
        val ticks = ticker(hour.toMillis())

        runBlocking { repeat(3) { ticks.receive() } }

        assertThat(elapsed()).hasHours(3)
    }

    @Test
    fun `a loop around yield lets a delay end`() {
        couriers.callAfter(hour)

        runBlocking { while (couriers.calls.isEmpty()) yield() }

        assertThat(couriers.calls).containsExactly(start + hour)
    }

    @RepeatedTest(2)
    fun `what the end of a test interrupts fails no later runTest`() = runTest {
        val sleeper = CoroutineScope(Dispatchers.IO).launch { Thread.sleep(hour.toMillis()) }

        assertThat(sleeper.isActive).isTrue()
    }

    @Test
    fun `coroutines and Reactor share the timeline`() {
        mono { delay(Mono.delay(hour).thenReturn(hour).awaitSingle().toMillis()) }.block()

        assertThat(elapsed()).hasHours(2)
    }

    @Test
    fun `an exception that escapes launch is thrown by the next call`() {
        couriers.loseAParcel()

        assertThatThrownBy(flusher::flush).isInstanceOf(BackgroundTaskException::class.java).hasRootCauseMessage("lost")
    }

    @Test
    fun `runTest keeps its own time, and its limit stays real`() = runTest {
        delay(5_000)
        assertThat(currentTime).isEqualTo(5_000)
        assertThat(elapsed()).isZero()

        assertThat(couriers.drive(hour)).isEqualTo(start + hour)
        flusher.advance(hour)
    }

    @Test
    fun `a thread outside the test keeps real time`() {
        val plain = FutureTask {
            runBlocking {
                withContext(Dispatchers.Default) {
                    delay(1)
                    Instant.now()
                }
            }
        }
        Thread(null, plain, "plain", 0, false).start()

        assertThat(plain.get()).isNotEqualTo(flusher.now())
        assertThat(elapsed()).isZero()
    }
}
