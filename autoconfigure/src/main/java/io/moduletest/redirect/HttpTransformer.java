package io.moduletest.redirect;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.nio.charset.StandardCharsets;
import java.security.ProtectionDomain;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Sees to it that every class of an {@link HttpSite} is rewritten, however and whenever it was loaded. */
final class HttpTransformer implements ClassFileTransformer {

    private static final long LONGEST_WAIT_MILLIS = 5_000;

    /** Also finds the usual names of subclasses. */
    private static final Pattern MENTIONS_A_CLIENT =
            Pattern.compile("(?:RequestFactory|Connector|RedirectStrategy|RoutePlanner|HttpRedirector);");

    private static final Set<String> REWRITTEN = ConcurrentHashMap.newKeySet();

    private static final AtomicBoolean ALL_LOADED = new AtomicBoolean();

    private static volatile @Nullable Failure failure;

    HttpTransformer() {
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
            if (redefined != null) {
                beforeMocking(bytes);
            }
            return null;
        }
        try {
            String neighbour = site.jdkNeighbour();
            if (neighbour == null && loader != HttpClients.class.getClassLoader()) {
                return null;
            }
            String holder = neighbour == null
                    ? HttpClients.class.getName().replace('.', '/')
                    : JdkHookHolder.beside(neighbour, HttpClients.HOOK);
            byte[] rewritten = HttpRewriter.rewrite(bytes, site, holder);
            REWRITTEN.add(name.replace('/', '.'));
            return redefined == null || neighbour != null ? rewritten : ParameterNames.restore(redefined, rewritten);
        } catch (Throwable ex) {
            failure = new Failure(name.replace('/', '.'), ex);
            return null;
        }
    }

    static void check() {
        Failure known = failure;
        if (known != null) {
            throw new IllegalStateException(
                    "Cannot capture the requests of " + known.className + ": " + known.cause
                            + ". Set module-test.redirect: false to test without rewritten clients.",
                    known.cause);
        }
    }

    static void catchUp() {
        Instrumentation instrumentation = Agent.instrumentation();
        for (Class<?> type : instrumentation.getAllLoadedClasses()) {
            if (HttpSite.of(type.getName()) != null && !REWRITTEN.contains(type.getName())) {
                try {
                    instrumentation.retransformClasses(type);
                } catch (LinkageError | InternalError ex) {
                    // A transport whose library is absent does not link, but then it cannot send either.
                    if (LoadedClasses.isUsable(type)) {
                        failure = new Failure(type.getName(), ex);
                    }
                } catch (UnmodifiableClassException | RuntimeException ex) {
                    failure = new Failure(type.getName(), ex);
                }
            }
        }
    }

    /**
     * Mockito loads the types that a mocked class mentions from within its transformer, and the JVM shows no transformer
     * what a thread loads there. If those may be clients, another thread loads them all, or catches up on them.
     */
    private static void beforeMocking(byte[] mocked) {
        if (ALL_LOADED.get()
                || !MENTIONS_A_CLIENT
                        .matcher(new String(mocked, StandardCharsets.ISO_8859_1))
                        .find()
                || !ALL_LOADED.compareAndSet(false, true)) {
            return;
        }
        Thread helper = new Thread(null, HttpTransformer::loadAll, "module-test-http-redirect", 0, false);
        helper.setDaemon(true);
        helper.start();
        try {
            helper.join(LONGEST_WAIT_MILLIS);
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    private static void loadAll() {
        catchUp();
        for (String name : HttpSite.libraryClassNames()) {
            ClassUtils.isPresent(name, HttpClients.class.getClassLoader());
        }
    }

    private record Failure(String className, Throwable cause) {}
}
