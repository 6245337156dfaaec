package io.moduletest.mocks;

import io.moduletest.support.Boxing;
import io.moduletest.support.Integrations;
import java.lang.annotation.Annotation;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.AnnotationVisitor;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.Type;
import org.springframework.util.ReflectionUtils;

/** Writes a subclass that passes every call to an {@link InvocationHandler}. It refers to no type of ours. */
final class MockClassWriter {

    static final String HANDLER = "$handler";
    static final String METHODS = "$methods";

    private static final String HANDLER_TYPE = Type.getDescriptor(InvocationHandler.class);
    private static final String METHODS_TYPE = Type.getDescriptor(Method[].class);

    private MockClassWriter() {}

    /** The override of the method at an index passes on what the static {@link #METHODS} array holds at that index. */
    static byte[] write(String name, Class<?> type, List<Method> overridden, List<Method> meant) {
        String self = name.replace('.', '/');
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(
                Opcodes.V17,
                Opcodes.ACC_PUBLIC | Opcodes.ACC_SUPER,
                self,
                null,
                Type.getInternalName(type.isInterface() ? Object.class : type),
                type.isInterface() ? new String[] {Type.getInternalName(type)} : null);
        annotate(type.getAnnotations(), descriptor -> writer.visitAnnotation(descriptor, true));
        int hidden = Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC;
        writer.visitField(hidden | Opcodes.ACC_TRANSIENT | Opcodes.ACC_VOLATILE, HANDLER, HANDLER_TYPE, null, null);
        writer.visitField(hidden | Opcodes.ACC_STATIC, METHODS, METHODS_TYPE, null, null);
        for (int i = 0; i < overridden.size(); i++) {
            override(writer, self, overridden.get(i), meant.get(i), i);
        }
        return writer.toByteArray();
    }

    private static void override(ClassWriter writer, String self, Method method, Method meant, int index) {
        int access = Opcodes.ACC_PUBLIC | (method.isVarArgs() ? Opcodes.ACC_VARARGS : 0);
        MethodVisitor code = writer.visitMethod(access, method.getName(), Type.getMethodDescriptor(method), null, null);
        annotate(meant.getAnnotations(), descriptor -> code.visitAnnotation(descriptor, true));
        Annotation[][] ofParameters = meant.getParameterAnnotations();
        IntStream.range(0, ofParameters.length)
                .forEach(i ->
                        annotate(ofParameters[i], descriptor -> code.visitParameterAnnotation(i, descriptor, true)));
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

    /** Code that reads an annotation straight off a bean's class would else miss it. */
    private static void annotate(Annotation[] annotations, Function<String, AnnotationVisitor> target) {
        for (Annotation annotation : annotations) {
            Class<? extends Annotation> type = annotation.annotationType();
            if (!type.getName().startsWith("jdk.")
                    && !Integrations.any(MockRules.class, language -> language.isDispensable(type))) {
                writeAttributes(annotation, target.apply(Type.getDescriptor(type)));
            }
        }
    }

    private static void writeAttributes(Annotation annotation, AnnotationVisitor visitor) {
        for (Method attribute : annotation.annotationType().getDeclaredMethods()) {
            if (Modifier.isAbstract(attribute.getModifiers())) {
                ReflectionUtils.makeAccessible(attribute);
                writeValue(attribute.getName(), ReflectionUtils.invokeMethod(attribute, annotation), visitor);
            }
        }
        visitor.visitEnd();
    }

    private static void writeValue(@Nullable String name, @Nullable Object value, AnnotationVisitor visitor) {
        if (value instanceof Annotation nested) {
            writeAttributes(nested, visitor.visitAnnotation(name, Type.getDescriptor(nested.annotationType())));
        } else if (value instanceof Enum<?> constant) {
            visitor.visitEnum(name, Type.getDescriptor(constant.getDeclaringClass()), constant.name());
        } else if (value instanceof Object[] items) {
            AnnotationVisitor array = visitor.visitArray(name);
            Arrays.stream(items).forEach(item -> writeValue(null, item, array));
            array.visitEnd();
        } else {
            visitor.visit(name, value instanceof Class<?> type ? Type.getType(type) : value);
        }
    }
}
