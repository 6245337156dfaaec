package io.moduletest.redirect;

import io.moduletest.support.DaemonThreads;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.UnmodifiableClassException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;

/** The library's one transformer. It passes each class through the {@link ClassEditor}s, as it loads or afterwards. */
final class ClassTransformer implements ClassFileTransformer {

    private static final long LONGEST_WAIT_MILLIS = 5_000;

    private static final ThreadLocal<Boolean> RETRANSFORMING = ThreadLocal.withInitial(() -> false);

    private static volatile ClassEditor[] editors = {};

    private ClassTransformer() {}

    /** It sees the classes that load from now on; {@link #catchUp} shows it the others. */
    static synchronized void add(ClassEditor editor) {
        // What the transformer needs for every class must be loaded first, or it would pass through it.
        editor.covers(ClassTransformer.class.getName(), ClassTransformer.class.getClassLoader());
        if (editors.length == 0) {
            JavaAgent.instrumentation().addTransformer(new ClassTransformer(), true);
        }
        editors = ObjectUtils.addObjectToArray(editors, editor);
    }

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String internalName,
            @Nullable Class<?> retransformed,
            @Nullable ProtectionDomain domain,
            byte[] original) {
        if (internalName == null) {
            return null;
        }
        String name = internalName.replace('/', '.');
        byte[] bytes = original;
        boolean damaged = retransformed != null && loader != null;
        // An editor may have another one added, which has to see this class too.
        for (int i = 0; i < editors.length; i++) {
            ClassEditor editor = editors[i];
            try {
                if (editor.covers(name, loader)) {
                    editor.upToDate.add(name);
                    if (damaged && retransformed != null) {
                        bytes = ParameterNames.restore(
                                retransformed, retransformed.isRecord() ? RecordComponents.repair(bytes) : bytes);
                        damaged = false;
                    }
                    bytes = Objects.requireNonNullElse(editor.editOrWatch(name, bytes), bytes);
                }
            } catch (RuntimeException | LinkageError ex) {
                editor.failed(name, ex);
            }
        }
        if (retransformed != null && seesThisLibrary(loader) && !RETRANSFORMING.get()) {
            loadMentionedTypesElsewhere(retransformed);
        }
        return bytes == original ? null : bytes;
    }

    /** Retransforms the covered classes that were loaded without passing their editors. */
    static void catchUp(ClassEditor... behind) {
        Class<?>[] loaded = JavaAgent.instrumentation().getAllLoadedClasses();
        for (ClassEditor editor : behind) {
            List<Class<?>> unseen = new ArrayList<>();
            for (Class<?> type : loaded) {
                if (!type.isArray()
                        && !type.isHidden()
                        && editor.covers(type.getName(), type.getClassLoader())
                        && !editor.upToDate.contains(type.getName())) {
                    unseen.add(type);
                }
            }
            List<Class<?>> stale = unseen.stream().filter(editor::needsEditing).toList();
            if (!stale.isEmpty() && retransform(stale) != null) {
                for (Class<?> type : stale) {
                    Throwable failure = retransform(List.of(type));
                    // A class that does not link or failed to initialize is refused, but it cannot run either.
                    if (failure != null && isUsable(type)) {
                        RewriteFailure known = editor.failed(type.getName(), failure);
                        if (retransform(List.of(type)) != null) {
                            known.watched = false;
                        }
                    }
                }
            }
            unseen.forEach(type -> editor.upToDate.add(type.getName()));
        }
    }

    static boolean seesThisLibrary(@Nullable ClassLoader loader) {
        ClassLoader ancestor = loader;
        while (ancestor != null && ancestor != ClassTransformer.class.getClassLoader()) {
            ancestor = ancestor.getParent();
        }
        return ancestor != null;
    }

    /**
     * Mockito loads the types that a class mentions from within its own transformer, and the JVM shows no transformer of
     * the same agent what a thread loads there. So another thread loads those types first, or catches up on them,
     * depending on which transformer comes first.
     */
    private static void loadMentionedTypesElsewhere(Class<?> type) {
        Thread helper = DaemonThreads.start("module-test-redirect", () -> {
            loadMentionedTypes(type);
            catchUp(editors);
        });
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
            JavaAgent.instrumentation().retransformClasses(types.toArray(new Class<?>[0]));
            return null;
        } catch (UnmodifiableClassException | LinkageError | InternalError | RuntimeException ex) {
            return ex;
        } finally {
            RETRANSFORMING.remove();
        }
    }

    private static boolean isUsable(Class<?> type) {
        try {
            Class.forName(type.getName(), true, type.getClassLoader());
            return true;
        } catch (ClassNotFoundException | LinkageError ex) {
            return false;
        }
    }
}
