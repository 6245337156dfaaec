package io.moduletest.beans;

import io.moduletest.support.ClassFiles;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.Handle;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/**
 * A method's bytecode, as far as it shows what the method returns and calls.
 *
 * @param returnedNew the classes that it constructs and returns, and "" for any other result
 * @param calls its calls, lambdas and method references
 */
@API(status = API.Status.INTERNAL)
public record MethodBody(Set<String> returnedNew, Set<Call> calls, Set<String> classLiterals) {

    public record Call(String className, String name, String descriptor) {

        static Call to(Method method) {
            return new Call(method.getDeclaringClass().getName(), method.getName(), Type.getMethodDescriptor(method));
        }

        /** The name of the type that it constructs or returns. */
        String yields() {
            return name.equals("<init>")
                    ? className
                    : Type.getReturnType(descriptor).getClassName();
        }
    }

    private static final ClassValue<Map<Call, MethodBody>> BODIES = new ClassValue<>() {
        @Override
        protected Map<Call, MethodBody> computeValue(Class<?> type) {
            return read(type);
        }
    };

    /** Null if the class only inherits the method, or has no class file. */
    static @Nullable MethodBody of(Class<?> owner, Call call) {
        return BODIES.get(owner).get(call);
    }

    public static Collection<MethodBody> allOf(Class<?> owner) {
        return BODIES.get(owner).values();
    }

    private static Map<Call, MethodBody> read(Class<?> type) {
        Map<Call, MethodBody> bodies = new HashMap<>();
        ClassFiles.visitMethods(
                ClassFiles.read(type), ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES, (access, name, descriptor) -> {
                    MethodBody body = new MethodBody(new HashSet<>(), new HashSet<>(), new HashSet<>());
                    bodies.put(new Call(type.getName(), name, descriptor), body);
                    return new BodyReader(body);
                });
        return bodies;
    }

    /** Follows {@code return new X()}, directly or through a local variable. */
    private static final class BodyReader extends MethodVisitor {

        private final MethodBody body;

        private final Map<Integer, String> locals = new HashMap<>();

        private String top = "";

        BodyReader(MethodBody body) {
            super(SpringAsmInfo.ASM_VERSION);
            this.body = body;
        }

        @Override
        public void visitMethodInsn(int opcode, String target, String name, String descriptor, boolean onInterface) {
            Call call = new Call(target.replace('/', '.'), name, descriptor);
            top = name.equals("<init>") ? call.className() : "";
            body.calls().add(call);
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
            top = "";
            for (Object argument : arguments) {
                if (argument instanceof Handle lambda && lambda.getTag() >= Opcodes.H_INVOKEVIRTUAL) {
                    body.calls().add(new Call(lambda.getOwner().replace('/', '.'), lambda.getName(), lambda.getDesc()));
                }
            }
        }

        @Override
        public void visitLdcInsn(Object value) {
            top = "";
            if (value instanceof Type type && type.getSort() == Type.OBJECT) {
                body.classLiterals().add(type.getClassName());
            }
        }

        @Override
        public void visitVarInsn(int opcode, int variable) {
            if (opcode == Opcodes.ASTORE) {
                locals.merge(variable, top, (earlier, later) -> earlier.equals(later) ? earlier : "");
            }
            top = opcode == Opcodes.ALOAD ? locals.getOrDefault(variable, "") : "";
        }

        @Override
        public void visitFieldInsn(int opcode, String target, String name, String descriptor) {
            top = "";
        }

        @Override
        public void visitJumpInsn(int opcode, Label label) {
            // One arm of a conditional expression leaves its value here, for a return that the other arm reaches too.
            if (opcode == Opcodes.GOTO && !top.isEmpty()) {
                body.returnedNew().add(top);
            }
        }

        @Override
        public void visitInsn(int opcode) {
            if (opcode == Opcodes.ARETURN) {
                body.returnedNew().add(top);
            }
            top = "";
        }
    }
}
