package io.moduletest.time;

import java.time.Clock;
import java.util.List;
import org.apiguardian.api.API;

/** What an integration knows about its library's use of time. */
@API(status = API.Status.INTERNAL)
public interface TimeRules {

    /** The names of the library's classes that sleep, wait or read the time on the application's behalf. */
    default List<String> redirectedClasses() {
        return List.of();
    }

    /** Gives the test's clock to a bean that takes one, before the bean is initialized. */
    default void useClock(Object bean, Clock clock) {}
}
