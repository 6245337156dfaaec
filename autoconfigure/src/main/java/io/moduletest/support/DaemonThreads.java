package io.moduletest.support;

import org.apiguardian.api.API;

/** Makes the library's own threads. They keep no JVM alive, and inherit no thread-local from a test. */
@API(status = API.Status.INTERNAL)
public final class DaemonThreads {

    private DaemonThreads() {}

    public static Thread create(String name, Runnable work) {
        Thread thread = new Thread(null, work, name, 0, false);
        thread.setDaemon(true);
        return thread;
    }

    public static Thread start(String name, Runnable work) {
        Thread thread = create(name, work);
        thread.start();
        return thread;
    }
}
