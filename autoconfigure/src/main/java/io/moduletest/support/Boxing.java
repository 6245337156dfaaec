package io.moduletest.support;

import java.util.Objects;
import org.apiguardian.api.API;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.Type;
import org.springframework.util.ClassUtils;

/** Writes the instructions that turn any value on the operand stack into an object, and back. */
@API(status = API.Status.INTERNAL)
public final class Boxing {

    private Boxing() {}

    /** For {@code void}, pushes null. */
    public static void box(MethodVisitor code, Type type) {
        if (type.getSort() == Type.VOID) {
            code.visitInsn(Opcodes.ACONST_NULL);
        } else if (type.getSort() < Type.ARRAY) {
            Type box = wrapperOf(type);
            code.visitMethodInsn(
                    Opcodes.INVOKESTATIC, box.getInternalName(), "valueOf", Type.getMethodDescriptor(box, type), false);
        }
    }

    /** For {@code void}, drops the object. */
    public static void unbox(MethodVisitor code, Type type) {
        if (type.getSort() == Type.VOID) {
            code.visitInsn(Opcodes.POP);
        } else if (type.getSort() < Type.ARRAY) {
            String box = wrapperOf(type).getInternalName();
            code.visitTypeInsn(Opcodes.CHECKCAST, box);
            code.visitMethodInsn(
                    Opcodes.INVOKEVIRTUAL, box, type.getClassName() + "Value", Type.getMethodDescriptor(type), false);
        } else {
            code.visitTypeInsn(Opcodes.CHECKCAST, type.getInternalName());
        }
    }

    /** Pushes an array of a method's parameters, which begin at a slot. So many elements before them stay null. */
    public static void loadParameters(MethodVisitor code, Type[] parameters, int firstSlot, int offset) {
        code.visitIntInsn(Opcodes.SIPUSH, offset + parameters.length);
        code.visitTypeInsn(Opcodes.ANEWARRAY, "java/lang/Object");
        int slot = firstSlot;
        for (int i = 0; i < parameters.length; i++) {
            code.visitInsn(Opcodes.DUP);
            code.visitIntInsn(Opcodes.SIPUSH, offset + i);
            code.visitVarInsn(parameters[i].getOpcode(Opcodes.ILOAD), slot);
            box(code, parameters[i]);
            code.visitInsn(Opcodes.AASTORE);
            slot += parameters[i].getSize();
        }
    }

    private static Type wrapperOf(Type primitive) {
        Class<?> type = Objects.requireNonNull(ClassUtils.resolvePrimitiveClassName(primitive.getClassName()));
        return Type.getType(ClassUtils.resolvePrimitiveIfNecessary(type));
    }
}
