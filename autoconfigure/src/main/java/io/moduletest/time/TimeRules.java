package io.moduletest.time;

import io.moduletest.redirect.MethodPatch;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import org.apiguardian.api.API;

/** What an integration knows about its library's use of time. */
@API(status = API.Status.INTERNAL)
public interface TimeRules {

    /** The names of the library's classes that sleep, wait or read the time on the application's behalf. */
    default List<String> redirectedClasses() {
        return List.of();
    }

    /** How the names begin of its classes whose waits are for the application's work, and so virtual. */
    default List<String> virtualWaits() {
        return List.of();
    }

    /** How the names begin of its classes that wait in real time for background work, which the timeline then runs. */
    default List<String> waitingTools() {
        return List.of();
    }

    /** How the names begin of its classes whose waits, threads and pools have nothing to do with the timeline. */
    default List<String> realTime() {
        return List.of();
    }

    /** How the names begin of its classes for which whatever they call reads real time too. */
    default List<String> realTimeThroughout() {
        return List.of();
    }

    /** How the names begin of its classes that read the clock often, and only for the work at hand, so that who called them is of no account. */
    default List<String> clockReaders() {
        return List.of();
    }

    /**
     * How the names begin of its classes after a call to which the clock may be read by reflection, or where only its
     * {@link #clockPatches} see it.
     */
    default List<String> hiddenClockReaders() {
        return List.of();
    }

    /** How the names begin of its classes that make a thread or a pool for their caller, who then owns it. */
    default List<String> threadMakers() {
        return List.of();
    }

    /** Whether a future of the library gets done by itself, so that a wait for it can be virtual. */
    default boolean isWatchable(Future<?> future) {
        return false;
    }

    /** How the names begin of its other classes whose use shows that a test may need the timeline. */
    default List<String> asynchronousTypes() {
        return List.of();
    }

    /** What else has to change in the library. */
    default List<MethodPatch> timePatches() {
        return List.of();
    }

    /** What has to change in how the library reads the time, whether or not a test has threads. */
    default List<MethodPatch> clockPatches() {
        return List.of();
    }

    /** Gives the test's clock to a bean that takes one, before the bean is initialized. */
    default void useClock(Object bean, Clock clock) {}

    /** Asked while a stub holds a response back. Whether a time limit has run out on that, so that the delay can end. */
    default boolean givesUpAfter(Duration responseDelay) {
        return false;
    }
}
