package io.moduletest.time;

import org.apiguardian.api.API;

/** Makes the exception for the packages below, so that its constructor need not be part of the API. */
@API(status = API.Status.INTERNAL)
public final class BackgroundFailures {

    private BackgroundFailures() {}

    public static BackgroundTaskException exception(String message, Throwable cause) {
        return new BackgroundTaskException(message, cause);
    }
}
