package io.moduletest.redirect;

import java.lang.instrument.Instrumentation;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BiFunction;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Makes the JVM's HTTP clients call a {@link HttpHook}. A client's class is rewritten as it loads, so that tests which
 * make no request pay for none.
 */
@API(status = API.Status.INTERNAL)
public final class HttpClients {

    /** Read by the rewritten classes of this class loader. */
    public static final BiFunction<@Nullable Object, Object[], @Nullable Object> HOOK = new Dispatch();

    private static volatile @Nullable HttpHook hook;

    private HttpClients() {}

    /** The first call in a JVM counts. */
    public static synchronized void install(HttpHook target) {
        if (hook != null) {
            return;
        }
        Instrumentation instrumentation = Agent.instrumentation();
        hook = target;
        instrumentation.addTransformer(new HttpTransformer(), true);
        HttpTransformer.catchUp();
    }

    /** Fails if a client could not be rewritten; the JVM would have kept quiet and let its requests out. */
    public static void check() {
        HttpTransformer.check();
    }

    /** Whether this is one of Spring's request factories or connectors that open connections. */
    public static boolean isTransport(Object candidate) {
        for (Class<?> type = candidate.getClass(); type != null; type = type.getSuperclass()) {
            if (HttpSite.of(type.getName()) != null) {
                return true;
            }
        }
        return false;
    }

    /** Speaks only the JDK's types, since the JDK's classes can see no others. The last argument names the call. */
    private static final class Dispatch implements BiFunction<@Nullable Object, Object[], @Nullable Object> {

        @Override
        public @Nullable Object apply(@Nullable Object value, Object[] arguments) {
            HttpHook target = Objects.requireNonNull(hook);
            int last = arguments.length - 1;
            try {
                return target.on(
                        HttpHook.Call.valueOf((String) arguments[last]), value, Arrays.copyOf(arguments, last));
            } catch (Exception ex) {
                throw Dispatch.<RuntimeException>unchecked(ex);
            }
        }

        @SuppressWarnings("unchecked")
        private static <T extends Exception> RuntimeException unchecked(Exception ex) throws T {
            throw (T) ex;
        }
    }
}
