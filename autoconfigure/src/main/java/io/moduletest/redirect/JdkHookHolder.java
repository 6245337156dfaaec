package io.moduletest.redirect;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;

/**
 * Hands a function to classes of the JDK, which cannot see ours, through a one-field class in their own package. The
 * package is opened to a class loader of its own, so the application gains no access that it lacks in production.
 */
final class JdkHookHolder extends ClassLoader {

    private static final String LOOKUP = "Ljava/lang/invoke/MethodHandles$Lookup;";

    // Guarded by the class.
    private static final Map<String, String> HOLDERS = new HashMap<>();

    private JdkHookHolder() {
        super(null);
    }

    /** The internal name of a class, in the package of another, whose static field {@code HOOK} holds the function. */
    static synchronized String beside(String neighbourName, BiFunction<?, ?, ?> hook)
            throws ReflectiveOperationException {
        String known = HOLDERS.get(neighbourName);
        if (known != null) {
            return known;
        }
        Class<?> neighbour = Class.forName(neighbourName, false, ClassLoader.getPlatformClassLoader());
        JdkHookHolder loader = new JdkHookHolder();
        Map<String, Set<Module>> opens = Map.of(neighbour.getPackageName(), Set.of(loader.getUnnamedModule()));
        Agent.instrumentation().redefineModule(neighbour.getModule(), Set.of(), Map.of(), opens, Set.of(), Map.of());
        Lookup inside = MethodHandles.privateLookupIn(neighbour, loader.lookup());

        // Each copy of this library in a JVM needs its own holder.
        String name = neighbour.getPackageName().replace('.', '/') + "/ModuleTestHook" + System.identityHashCode(hook);
        ClassWriter holder = new ClassWriter(0);
        holder.visit(Opcodes.V17, Opcodes.ACC_FINAL, name, null, "java/lang/Object", null);
        holder.visitField(
                Opcodes.ACC_STATIC | Opcodes.ACC_VOLATILE, "HOOK", "Ljava/util/function/BiFunction;", null, null);
        inside.findStaticVarHandle(inside.defineClass(holder.toByteArray()), "HOOK", BiFunction.class)
                .setVolatile(hook);
        HOLDERS.put(neighbourName, name);
        return name;
    }

    private Lookup lookup() throws ReflectiveOperationException {
        ClassWriter key = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        key.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, "Key", null, "java/lang/Object", null);
        MethodVisitor code = key.visitMethod(Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, "get", "()" + LOOKUP, null, null);
        code.visitMethodInsn(Opcodes.INVOKESTATIC, "java/lang/invoke/MethodHandles", "lookup", "()" + LOOKUP, false);
        code.visitInsn(Opcodes.ARETURN);
        code.visitMaxs(0, 0);
        byte[] bytes = key.toByteArray();
        return (Lookup)
                defineClass("Key", bytes, 0, bytes.length).getMethod("get").invoke(null);
    }
}
