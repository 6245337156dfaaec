package io.moduletest.values;

import java.time.ZoneId;
import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** The zone in which the calling thread reads declared dates that name none. A mock may be called on any thread. */
@API(status = API.Status.INTERNAL)
public final class LocalZone {

    private static final ThreadLocal<@Nullable ZoneId> CURRENT = new ThreadLocal<>();

    private LocalZone() {}

    static ZoneId current() {
        return Objects.requireNonNullElseGet(CURRENT.get(), ZoneId::systemDefault);
    }

    public static <T, E extends Throwable> @Nullable T during(ZoneId zone, Work<T, E> work) throws E {
        ZoneId outer = CURRENT.get();
        CURRENT.set(zone);
        try {
            return work.run();
        } finally {
            CURRENT.set(outer);
        }
    }

    public interface Work<T, E extends Throwable> {
        @Nullable
        T run() throws E;
    }
}
