package io.moduletest.redirect;

import io.moduletest.support.ClassFiles;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.Type;

/** The hooks of some classes, by the instruction that each one is for. Names are in the class file's form. */
final class HookTable {

    private static final String THREAD = "java/lang/Thread";

    /** The names of the static methods of {@code Thread} that have a hook. */
    private final Set<String> ofThread = new HashSet<>();

    /** By owner, name and parameters. */
    private final Map<String, Target> staticCalls = new HashMap<>();

    /** By name and parameters. */
    private final Map<String, List<Target>> calls = new HashMap<>();

    /** By the field's descriptor. */
    private final Map<String, Target> reads = new HashMap<>();

    HookTable(List<Class<?>> hookClasses) {
        for (Class<?> hookClass : hookClasses) {
            for (Method method : hookClass.getDeclaredMethods()) {
                CallHook hook = method.getAnnotation(CallHook.class);
                if (hook != null) {
                    add(hook, method);
                }
            }
        }
    }

    private void add(CallHook hook, Method method) {
        Class<?>[] parameters = method.getParameterTypes();
        Target target = new Target(
                Type.getInternalName(method.getDeclaringClass()),
                method.getName(),
                Type.getMethodDescriptor(method),
                parameters.length > 0 ? Type.getInternalName(parameters[0]) : "");
        String name = hook.method().isEmpty() ? method.getName() : hook.method();
        switch (hook.value()) {
            case STATIC_CALL -> {
                for (Class<?> owner : hook.of()) {
                    staticCalls.put(Type.getInternalName(owner) + "." + key(name, target.descriptor), target);
                    if (owner == Thread.class) {
                        ofThread.add(name);
                    }
                }
            }
            case CALL -> {
                String withoutReceiver = "(" + target.descriptor.substring(target.descriptor.indexOf(';') + 1);
                calls.computeIfAbsent(key(name, withoutReceiver), key -> new ArrayList<>())
                        .add(target);
            }
            case STATIC_READ -> Arrays.stream(hook.of()).forEach(type -> reads.put(Type.getDescriptor(type), target));
        }
    }

    private static String key(String name, String descriptor) {
        return name + descriptor.substring(0, descriptor.indexOf(')'));
    }

    @Nullable
    Target staticCall(String owner, String name, String descriptor) {
        // Inside a subclass of Thread, a bare sleep(...) is compiled as a call on that subclass.
        boolean inherited = ofThread.contains(name) && TypeHierarchy.inherits(owner, THREAD, name, descriptor);
        return staticCalls.get((inherited ? THREAD : owner) + "." + key(name, descriptor));
    }

    @Nullable
    Target call(String owner, String name, String descriptor) {
        for (Target target : calls.getOrDefault(key(name, descriptor), List.of())) {
            if (TypeHierarchy.isSubtype(owner, target.receiver)) {
                return target;
            }
        }
        return null;
    }

    @Nullable
    Target read(String descriptor) {
        return reads.get(descriptor);
    }

    /** Whether the class may need rewriting, by its constant pool alone. */
    boolean concerns(ClassReader reader) {
        return ClassFiles.refersTo(reader, this::concerns);
    }

    private boolean concerns(String owner, String name, String descriptor) {
        if (!descriptor.startsWith("(")) {
            return read(descriptor) != null;
        }
        return staticCall(owner, name, descriptor) != null || call(owner, name, descriptor) != null;
    }

    /** A hook, and the type of its first parameter. */
    record Target(String owner, String name, String descriptor, String receiver) {}
}
