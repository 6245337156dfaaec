package io.moduletest.redirect;

import java.lang.instrument.UnmodifiableClassException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the covered classes that were loaded without passing the transformer, and has them retransformed. */
final class LoadedClasses {

    private static final long LONGEST_WAIT_MILLIS = 5_000;

    private static final ThreadLocal<Boolean> RETRANSFORMING = ThreadLocal.withInitial(() -> false);

    private final Coverage coverage;

    private final Predicate<Class<?>> needsRewriting;

    private final BiConsumer<String, Throwable> onError;

    private final Set<String> upToDate = ConcurrentHashMap.newKeySet();

    LoadedClasses(Coverage coverage, Predicate<Class<?>> needsRewriting, BiConsumer<String, Throwable> onError) {
        this.coverage = coverage;
        this.needsRewriting = needsRewriting;
        this.onError = onError;
    }

    void markUpToDate(String className) {
        upToDate.add(className);
    }

    void markStale(String className) {
        upToDate.remove(className);
    }

    void catchUp() {
        List<Class<?>> unseen = new ArrayList<>();
        for (Class<?> type : Agent.instrumentation().getAllLoadedClasses()) {
            if (seesHooks(type.getClassLoader())
                    && !type.isArray()
                    && !type.isHidden()
                    && coverage.contains(type.getName())
                    && !upToDate.contains(type.getName())) {
                unseen.add(type);
            }
        }
        List<Class<?>> stale = unseen.stream().filter(needsRewriting).toList();
        if (!stale.isEmpty() && retransform(stale) != null) {
            for (Class<?> type : stale) {
                Throwable failure = retransform(List.of(type));
                // A class that does not link or failed to initialize is refused, but it cannot run either.
                if (failure != null && isUsable(type)) {
                    onError.accept(type.getName(), failure);
                }
            }
        }
        unseen.forEach(type -> markUpToDate(type.getName()));
    }

    /**
     * Call this from the transformer. Mockito loads the types that a class mentions from within its own transformer,
     * and the JVM shows no transformer of the same agent what a thread loads there. So another thread loads those types
     * first, or catches up on them, depending on which transformer comes first.
     */
    void onRetransformation(Class<?> type) {
        if (RETRANSFORMING.get()) {
            return;
        }
        Thread helper = new Thread(
                null,
                () -> {
                    loadMentionedTypes(type);
                    catchUp();
                },
                "module-test-redirect",
                0,
                false);
        helper.setDaemon(true);
        helper.start();
        try {
            helper.join(LONGEST_WAIT_MILLIS);
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    @SuppressWarnings("ReturnValueIgnored")
    private static void loadMentionedTypes(Class<?> type) {
        try {
            for (Executable[] executables : List.of(type.getDeclaredMethods(), type.getDeclaredConstructors())) {
                for (Executable executable : executables) {
                    executable.toGenericString();
                }
            }
            for (Field field : type.getDeclaredFields()) {
                field.toGenericString();
            }
            type.getGenericSuperclass();
            type.getGenericInterfaces();
            type.getNestMembers();
            type.getPermittedSubclasses();
        } catch (LinkageError | TypeNotPresentException ex) {
            // Whoever retransforms the class cannot load that type either.
        }
    }

    private static @Nullable Throwable retransform(List<Class<?>> types) {
        RETRANSFORMING.set(true);
        try {
            Agent.instrumentation().retransformClasses(types.toArray(new Class<?>[0]));
            return null;
        } catch (UnmodifiableClassException | LinkageError | InternalError | UnsupportedOperationException ex) {
            return ex;
        } finally {
            RETRANSFORMING.remove();
        }
    }

    static boolean isUsable(Class<?> type) {
        try {
            Class.forName(type.getName(), true, type.getClassLoader());
            return true;
        } catch (ClassNotFoundException | LinkageError ex) {
            return false;
        }
    }

    static boolean seesHooks(@Nullable ClassLoader loader) {
        ClassLoader ancestor = loader;
        while (ancestor != null && ancestor != LoadedClasses.class.getClassLoader()) {
            ancestor = ancestor.getParent();
        }
        return ancestor != null;
    }
}
