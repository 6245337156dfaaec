package io.moduletest.time;

import java.util.Objects;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.task.TaskDecorator;

/**
 * Decides where a pool's work goes. A pool that a test made belongs to that test, whichever thread calls it. One in a
 * static field follows the calling thread's test, and outside a module test is a real pool.
 */
final class PoolRoute {

    final int queueCapacity;

    private final ThreadPoolExecutor pool;

    private volatile @Nullable PoolLane home;

    private volatile @Nullable TaskDecorator decorator;

    private volatile Consumer<Runnable> runner = Runnable::run;

    PoolRoute(ThreadPoolExecutor pool, int queueCapacity, @Nullable Timeline home) {
        this.pool = pool;
        this.queueCapacity = queueCapacity;
        this.home = home == null ? null : new PoolLane(home, pool, this);
    }

    /** Null when the work is for real threads. */
    @Nullable
    PoolLane lane() {
        Timeline current = Timeline.current();
        PoolLane own = home;
        if (own != null && (current == null ? own.timeline.isOpen() || own.isShutdown() : current == own.timeline)) {
            return own;
        }
        return current == null || !current.redirects()
                ? null
                : current.guests.of(this, PoolLane.class, () -> new PoolLane(current, pool, this));
    }

    PoolLane laneAtHome() {
        return Objects.requireNonNull(home);
    }

    /** Called once the pool is found in a static field. */
    void share() {
        PoolLane own = home;
        if (own != null) {
            own.timeline.guests.of(this, PoolLane.class, () -> own);
            home = null;
        }
    }

    void decorateWith(@Nullable TaskDecorator taskDecorator) {
        decorator = taskDecorator;
    }

    void runWith(Consumer<Runnable> taskRunner) {
        runner = taskRunner;
    }

    Runnable decorate(Runnable task) {
        TaskDecorator current = decorator;
        // A decorator that is a mock returns null.
        return current == null ? task : Objects.requireNonNullElse(current.decorate(task), task);
    }

    void run(Runnable task) {
        runner.accept(task);
    }
}
