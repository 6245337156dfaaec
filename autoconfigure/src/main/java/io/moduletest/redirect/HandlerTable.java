package io.moduletest.redirect;

import io.moduletest.support.Unchecked;
import java.lang.reflect.Field;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.util.ObjectUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Where patched code finds its handlers. The JDK's classes cannot see ours, so the table is a field of a generated class
 * in {@code java.lang}, and holds each handler under one of the JDK's interfaces.
 */
final class HandlerTable {

    // Each copy of this library in a JVM needs its own.
    private static final String HOLDER = "java/lang/ModuleTestHandlers" + System.identityHashCode(HandlerTable.class);

    private static final String FIELD = "TABLE";

    private static final String FUNCTION = "java/util/function/BiFunction";

    // Both guarded by the class.
    private static @Nullable Field field;

    private static BiFunction<?, ?, ?>[] table = {};

    private HandlerTable() {}

    /** Returns the handler's number. */
    static synchronized int add(MethodPatch.Handler handler) {
        if (field == null) {
            field = define();
        }
        table = ObjectUtils.addObjectToArray(table, new Adapter(handler));
        ReflectionUtils.setField(field, null, table);
        return table.length - 1;
    }

    /** Puts a handler below the value that is on top of the operand stack. */
    static void loadBelow(MethodVisitor code, int number) {
        code.visitFieldInsn(Opcodes.GETSTATIC, HOLDER, FIELD, "[L" + FUNCTION + ";");
        code.visitIntInsn(Opcodes.SIPUSH, number);
        code.visitInsn(Opcodes.AALOAD);
        code.visitInsn(Opcodes.SWAP);
    }

    /** Replaces a handler, a value and a call on the operand stack with the handler's result. */
    static void invoke(MethodVisitor code) {
        code.visitMethodInsn(
                Opcodes.INVOKEINTERFACE,
                FUNCTION,
                "apply",
                "(Ljava/lang/Object;Ljava/lang/Object;)Ljava/lang/Object;",
                true);
    }

    private static Field define() {
        ClassWriter holder = new ClassWriter(0);
        holder.visit(Opcodes.V17, Opcodes.ACC_PUBLIC | Opcodes.ACC_FINAL, HOLDER, null, "java/lang/Object", null);
        holder.visitField(
                Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC | Opcodes.ACC_VOLATILE,
                FIELD,
                "[L" + FUNCTION + ";",
                null,
                null);
        try {
            return JdkAccess.inside(Object.class)
                    .defineClass(holder.toByteArray())
                    .getField(FIELD);
        } catch (ReflectiveOperationException ex) {
            throw new IllegalStateException("Cannot define " + HOLDER, ex);
        }
    }

    private record Adapter(MethodPatch.Handler handler)
            implements BiFunction<@Nullable Object, Object[], @Nullable Object> {

        @Override
        public @Nullable Object apply(@Nullable Object value, Object[] call) {
            try {
                return handler.handle(value, call);
            } catch (Exception ex) {
                throw Unchecked.rethrow(ex);
            }
        }
    }
}
