package io.moduletest.mocks;

import io.moduletest.support.Boxing;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.List;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.Type;

/** Writes a subclass that passes every call to an {@link InvocationHandler}. It refers to no type of ours. */
final class MockClassWriter {

    static final String HANDLER = "$handler";
    static final String METHODS = "$methods";

    private static final String HANDLER_TYPE = Type.getDescriptor(InvocationHandler.class);
    private static final String METHODS_TYPE = Type.getDescriptor(Method[].class);

    private MockClassWriter() {}

    /** The override of the method at an index passes on what the static {@link #METHODS} array holds at that index. */
    static byte[] write(String name, Class<?> type, List<Method> overridden) {
        String self = name.replace('.', '/');
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(
                Opcodes.V17,
                Opcodes.ACC_PUBLIC | Opcodes.ACC_SUPER,
                self,
                null,
                Type.getInternalName(type.isInterface() ? Object.class : type),
                type.isInterface() ? new String[] {Type.getInternalName(type)} : null);
        int hidden = Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC;
        writer.visitField(hidden | Opcodes.ACC_TRANSIENT | Opcodes.ACC_VOLATILE, HANDLER, HANDLER_TYPE, null, null);
        writer.visitField(hidden | Opcodes.ACC_STATIC, METHODS, METHODS_TYPE, null, null);
        for (int i = 0; i < overridden.size(); i++) {
            override(writer, self, overridden.get(i), i);
        }
        return writer.toByteArray();
    }

    private static void override(ClassWriter writer, String self, Method method, int index) {
        int access = Opcodes.ACC_PUBLIC | (method.isVarArgs() ? Opcodes.ACC_VARARGS : 0);
        MethodVisitor code = writer.visitMethod(access, method.getName(), Type.getMethodDescriptor(method), null, null);
        code.visitCode();
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitFieldInsn(Opcodes.GETFIELD, self, HANDLER, HANDLER_TYPE);
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitFieldInsn(Opcodes.GETSTATIC, self, METHODS, METHODS_TYPE);
        code.visitLdcInsn(index);
        code.visitInsn(Opcodes.AALOAD);
        Boxing.loadParameters(code, Type.getArgumentTypes(method), 1, 0);
        code.visitMethodInsn(
                Opcodes.INVOKEINTERFACE,
                Type.getInternalName(InvocationHandler.class),
                "invoke",
                "(Ljava/lang/Object;Ljava/lang/reflect/Method;[Ljava/lang/Object;)Ljava/lang/Object;",
                true);
        Boxing.unbox(code, Type.getReturnType(method));
        code.visitInsn(Type.getReturnType(method).getOpcode(Opcodes.IRETURN));
        code.visitMaxs(0, 0);
    }
}
