package io.moduletest.redirect;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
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

    private static volatile @Nullable Failure failure;

    private HttpClients() {}

    /** The first call in a JVM counts. */
    public static synchronized void install(HttpHook target) {
        if (hook != null) {
            return;
        }
        Instrumentation instrumentation = Agent.instrumentation();
        hook = target;
        instrumentation.addTransformer(new Transformer(), true);
        for (Class<?> type : instrumentation.getAllLoadedClasses()) {
            if (HttpSite.of(type.getName()) != null) {
                try {
                    instrumentation.retransformClasses(type);
                } catch (UnmodifiableClassException | RuntimeException | LinkageError ex) {
                    failure = new Failure(type.getName(), ex);
                }
            }
        }
    }

    /** Fails if a client could not be rewritten; the JVM would have kept quiet and let its requests out. */
    public static void check() {
        Failure known = failure;
        if (known != null) {
            throw new IllegalStateException(
                    "Cannot capture the requests of " + known.className + ": " + known.cause
                            + ". Set module-test.redirect: false to test without rewritten clients.",
                    known.cause);
        }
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

    private record Failure(String className, Throwable cause) {}

    private static final class Transformer implements ClassFileTransformer {

        Transformer() {
            // Loading this from within transform() would call transform() again.
            HttpSite.of("");
        }

        @Override
        public byte @Nullable [] transform(
                @Nullable ClassLoader loader,
                @Nullable String name,
                @Nullable Class<?> redefined,
                @Nullable ProtectionDomain domain,
                byte[] bytes) {
            HttpSite site = name == null ? null : HttpSite.of(name);
            if (name == null || site == null) {
                return null;
            }
            try {
                String neighbour = site.jdkNeighbour();
                if (neighbour != null) {
                    return HttpRewriter.rewrite(bytes, site, JdkHookHolder.beside(neighbour, HOOK));
                }
                return loader == HttpClients.class.getClassLoader()
                        ? HttpRewriter.rewrite(
                                bytes, site, HttpClients.class.getName().replace('.', '/'))
                        : null;
            } catch (Throwable ex) {
                failure = new Failure(name.replace('/', '.'), ex);
                return null;
            }
        }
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
