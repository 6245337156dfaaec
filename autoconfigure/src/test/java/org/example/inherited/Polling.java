package org.example.inherited;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Stands for a base class that an application gets from outside its packages. */
public abstract class Polling implements AutoCloseable {

    public final long made = millis();
    public final AtomicInteger polls = new AtomicInteger();
    private final ScheduledExecutorService timer = Executors.newScheduledThreadPool(1);

    @SuppressWarnings("FutureReturnValueIgnored")
    protected Polling() {
        timer.scheduleAtFixedRate(polls::incrementAndGet, 1, 1, TimeUnit.MINUTES);
    }

    public static long millis() {
        return System.currentTimeMillis();
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }
}
