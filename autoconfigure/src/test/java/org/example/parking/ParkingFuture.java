package org.example.parking;

import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Waits as the futures of libraries do that park their thread themselves. */
public record ParkingFuture(Future<?> work) {

    public boolean await(long timeout, TimeUnit unit) {
        long deadline = System.nanoTime() + unit.toNanos(timeout);
        while (!work.isDone() && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
        }
        return work.isDone();
    }
}
