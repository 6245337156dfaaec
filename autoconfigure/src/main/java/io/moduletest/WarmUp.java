package io.moduletest;

import io.moduletest.mocks.SliceMocks;
import io.moduletest.time.SliceTime;
import java.util.concurrent.atomic.AtomicBoolean;

/** Starts Mockito and the bytecode agent beside Spring: on a cold JVM each takes about as long, and none needs another. */
final class WarmUp {

    private static final AtomicBoolean BEGUN = new AtomicBoolean();

    private WarmUp() {}

    static void begin() {
        if (BEGUN.compareAndSet(false, true)) {
            Thread thread = new Thread(WarmUp::run, "module-test-warm-up");
            thread.setDaemon(true);
            thread.start();
        }
    }

    private static void run() {
        try {
            SliceTime.warmUp();
            SliceMocks.warmUp();
        } catch (RuntimeException | LinkageError ex) {
            // The test that needs the same step meets the same failure, and reports it.
        }
    }
}
