package io.moduletest.support;

import org.apiguardian.api.API;

/** Lets a checked exception pass as it is through a method that does not declare it. */
@API(status = API.Status.INTERNAL)
public final class Unchecked {

    private Unchecked() {}

    /** Never returns. Its result only lets the caller write {@code throw}. */
    @SuppressWarnings("unchecked")
    public static <E extends Throwable> RuntimeException rethrow(Throwable failure) throws E {
        throw (E) failure;
    }
}
