package consumer

import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import org.springframework.stereotype.Service
import java.time.Duration
import java.time.Instant
import java.util.concurrent.CopyOnWriteArrayList

@Service
class Couriers {
    private val scope = CoroutineScope(SupervisorJob() + Dispatchers.Default)

    val calls = CopyOnWriteArrayList<Instant>()

    fun callAfter(pause: Duration) = scope.launch {
        delay(pause.toMillis())
        calls += Instant.now()
    }

    fun callEvery(pause: Duration) = scope.launch {
        while (true) callAfter(pause).join()
    }

    fun loseAParcel() = scope.launch { error("lost") }

    suspend fun drive(time: Duration): Instant = withContext(Dispatchers.IO) {
        Thread.sleep(time.toMillis())
        Instant.now()
    }
}
