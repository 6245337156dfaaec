package io.moduletest.time.core;

import org.apiguardian.api.API;

/** Unwinds a thread that goes on waiting after its test has ended. An error, so that few catch it. */
@API(status = API.Status.INTERNAL)
public final class TaskEnded extends Error {

    private static final long serialVersionUID = 1L;

    public TaskEnded() {
        super("The test has ended", null, false, false);
    }
}
