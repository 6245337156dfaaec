package io.moduletest.time;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.moduletest.ModuleTest;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest(value = PausingLoopTests.Throttle.class, properties = "module-test.time.timeout=1s")
class PausingLoopTests {

    @Test
    void aLoopThatParksUntilItsDeadlineIsEnded(@Autowired Throttle throttle) {
        assertThatThrownBy(throttle::awaitPermit)
                .isInstanceOf(AssertionError.class)
                .hasMessageContainingAll("awaitPermit", "keeps reading the clock");
    }

    static class Throttle {

        void awaitPermit() {
            long deadline = System.nanoTime() + MILLISECONDS.toNanos(500);
            while (System.nanoTime() - deadline < 0) {
                LockSupport.parkNanos(deadline - System.nanoTime());
            }
        }
    }
}
