package io.moduletest.redirect;

import io.moduletest.support.ClassFiles;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;

/** Shows classes to somebody before they run, and changes none. */
@API(status = API.Status.INTERNAL)
public final class ClassWatch extends ClassEditor {

    private final Predicate<String> wanted;

    private final Consumer<ClassReader> watcher;

    private ClassWatch(Predicate<String> wanted, Consumer<ClassReader> watcher) {
        this.wanted = wanted;
        this.watcher = watcher;
    }

    /** Returns once it has shown those that are loaded. The predicate must be quick, and load no class. */
    public static void start(Predicate<String> wanted, Consumer<ClassReader> watcher) {
        ClassWatch watch = new ClassWatch(wanted, watcher);
        ClassTransformer.add(watch);
        ClassTransformer.catchUp(watch);
    }

    @Override
    boolean covers(String className, @Nullable ClassLoader loader) {
        return ClassTransformer.seesThisLibrary(loader) && wanted.test(className);
    }

    @Override
    boolean needsEditing(Class<?> type) {
        ClassReader reader = !type.isAnnotation() && wanted.test(type.getName()) ? ClassFiles.read(type) : null;
        if (reader != null) {
            watcher.accept(reader);
        }
        return false;
    }

    @Override
    byte @Nullable [] edit(String className, byte[] bytes) {
        watcher.accept(new ClassReader(bytes));
        return null;
    }
}
