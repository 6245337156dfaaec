package io.moduletest.redirect;

import io.moduletest.scope.PackageClaims;
import io.moduletest.support.ReflectiveAccess;
import io.moduletest.support.Unchecked;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.util.ReflectionUtils;

/**
 * Reaches into the JDK's closed packages. They are opened to a class loader of its own, so the application gains no access
 * that it lacks in production.
 */
@API(status = API.Status.INTERNAL)
public final class JdkAccess {

    private static final String LOOKUP = "Ljava/lang/invoke/MethodHandles$Lookup;";

    private static final Lookup KEY = new KeyLoader().lookup();

    private static final Map<List<Object>, MethodHandle> HANDLES = new ConcurrentHashMap<>();

    private static final Map<List<Object>, VarHandle> FIELDS = new ConcurrentHashMap<>();

    private JdkAccess() {}

    /** Has all the access that the class itself has. */
    static Lookup inside(Class<?> jdkClass) throws IllegalAccessException {
        Module key = KEY.lookupClass().getModule();
        if (!jdkClass.getModule().isOpen(jdkClass.getPackageName(), key)) {
            Map<String, Set<Module>> opens = Map.of(jdkClass.getPackageName(), Set.of(key));
            JavaAgent.instrumentation()
                    .redefineModule(jdkClass.getModule(), Set.of(), Map.of(), opens, Set.of(), Map.of());
        }
        return MethodHandles.privateLookupIn(jdkClass, KEY);
    }

    /** The value of a field that the object's class has from the JDK. */
    public static Object get(Object jdkObject, String name) {
        List<Object> key = List.of(jdkObject.getClass(), name);
        VarHandle field = FIELDS.get(key);
        if (field == null) {
            Class<?> type = jdkObject.getClass();
            while (!PackageClaims.isJdk(type.getName())) {
                type = type.getSuperclass();
            }
            field = field(type, name);
            FIELDS.put(key, field);
        }
        return field.get(jdkObject);
    }

    public static VarHandle field(Class<?> jdkClass, String name) {
        Field field = Objects.requireNonNull(ReflectionUtils.findField(jdkClass, name), name);
        try {
            return inside(field.getDeclaringClass()).unreflectVarHandle(field);
        } catch (IllegalAccessException ex) {
            throw new IllegalStateException("Cannot reach " + field, ex);
        }
    }

    /** Calls a method as its own class would, or with {@code exactly} passes over what overrides it. */
    @SuppressWarnings("NullAway") // On Java 17 it cannot read the annotations of the JDK's array.
    public static @Nullable Object call(
            Class<?> jdkClass,
            String name,
            boolean exactly,
            Object target,
            Class<?>[] types,
            @Nullable Object... arguments) {
        try {
            List<Object> key = List.of(jdkClass, name, exactly, List.of(types));
            MethodHandle handle = HANDLES.get(key);
            if (handle == null) {
                Method method = jdkClass.getDeclaredMethod(name, types);
                Lookup lookup = inside(jdkClass);
                handle = (exactly ? lookup.unreflectSpecial(method, jdkClass) : lookup.unreflect(method))
                        .asSpreader(Object[].class, types.length);
                HANDLES.put(key, handle);
            }
            return handle.invoke(target, arguments);
        } catch (Throwable failure) {
            throw Unchecked.rethrow(failure);
        }
    }

    private static final class KeyLoader extends ClassLoader {

        KeyLoader() {
            super(null);
        }

        Lookup lookup() {
            ClassWriter key = new ClassWriter(ClassWriter.COMPUTE_MAXS);
            key.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, "Key", null, "java/lang/Object", null);
            MethodVisitor code =
                    key.visitMethod(Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, "get", "()" + LOOKUP, null, null);
            code.visitMethodInsn(
                    Opcodes.INVOKESTATIC, "java/lang/invoke/MethodHandles", "lookup", "()" + LOOKUP, false);
            code.visitInsn(Opcodes.ARETURN);
            code.visitMaxs(0, 0);
            byte[] bytes = key.toByteArray();
            return (Lookup) ReflectiveAccess.result(defineClass("Key", bytes, 0, bytes.length), "get");
        }
    }
}
