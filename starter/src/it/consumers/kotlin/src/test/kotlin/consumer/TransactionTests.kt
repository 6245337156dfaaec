package consumer

import io.moduletest.ModuleTest
import kotlinx.coroutines.reactor.awaitSingle
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.springframework.beans.factory.annotation.Autowired
import org.springframework.transaction.annotation.Transactional
import org.springframework.transaction.reactive.TransactionSynchronizationManager

/** This application has MongoDB's reactive driver, and no R2DBC. */
@ModuleTest(TransactionTests.Till::class)
class TransactionTests {

    @Test
    fun `with reactive MongoDB a suspend function runs in a reactive transaction`(@Autowired till: Till) {
        assertThat(runBlocking { till.isInTransaction() }).isTrue()
    }

    open class Till {
        @Transactional
        open suspend fun isInTransaction(): Boolean =
            TransactionSynchronizationManager.forCurrentTransaction().awaitSingle().isActualTransactionActive
    }
}
