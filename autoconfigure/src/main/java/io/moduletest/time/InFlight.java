package io.moduletest.time;

import org.apiguardian.api.API;

/** A request on its way to a declared service. Until it is closed, time does not move and the flusher waits. */
@API(status = API.Status.INTERNAL)
public interface InFlight extends AutoCloseable {

    /** May be called on any thread, and more than once. Call it after the client's callbacks have run. */
    @Override
    void close();
}
