package io.moduletest.scope;

import java.util.List;
import org.apiguardian.api.API;

/** What an integration knows about its library's threads. */
@API(status = API.Status.INTERNAL)
public interface ThreadRules {

    /** How the names begin of the threads in pools that the whole JVM shares. */
    default List<String> sharedThreads() {
        return List.of();
    }

    /** How the names begin of threads that only run a piece of the test that starts them. */
    default List<String> helperThreads() {
        return List.of();
    }
}
