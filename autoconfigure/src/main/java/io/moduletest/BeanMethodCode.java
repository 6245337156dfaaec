package io.moduletest;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.Handle;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.context.annotation.Bean;
import org.springframework.util.ClassUtils;

/**
 * What the body of a {@code @Bean} method shows and its signature does not.
 *
 * @param result the class that it constructs, if that is one subtype of its declared type
 * @param calledBeanMethods the other {@code @Bean} methods of its class that it calls
 * @param securityCalls its calls to Spring Security's builders, as in {@code HttpSecurity.oauth2Login}
 */
record BeanMethodCode(@Nullable Class<?> result, Set<String> calledBeanMethods, Set<String> securityCalls) {

    private static final ClassValue<Map<String, Body>> BODIES = new ClassValue<>() {
        @Override
        protected Map<String, Body> computeValue(Class<?> type) {
            return read(type);
        }
    };

    /** Calls are to methods of the same class, by name and descriptor. */
    private record Body(Set<String> returnedNew, Set<String> calls, Set<String> securityCalls) {}

    static BeanMethodCode of(Method method) {
        Map<String, Body> bodies = BODIES.get(method.getDeclaringClass());
        String self = method.getName() + Type.getMethodDescriptor(method);
        Set<String> beanMethods = new HashSet<>();
        for (Method sibling : method.getDeclaringClass().getDeclaredMethods()) {
            if (sibling.isAnnotationPresent(Bean.class)) {
                beanMethods.add(sibling.getName() + Type.getMethodDescriptor(sibling));
            }
        }
        Set<String> called = new TreeSet<>();
        Set<String> securityCalls = new TreeSet<>();
        Set<String> seen = new HashSet<>(Set.of(self));
        for (Deque<String> open = new ArrayDeque<>(seen); !open.isEmpty(); ) {
            Body body = bodies.get(open.pop());
            if (body == null) {
                continue;
            }
            securityCalls.addAll(body.securityCalls());
            for (String call : body.calls()) {
                if (beanMethods.contains(call)) {
                    called.add(call.substring(0, call.indexOf('(')));
                } else if (seen.add(call)) {
                    open.add(call);
                }
            }
        }
        return new BeanMethodCode(resultOf(method, bodies.get(self)), called, securityCalls);
    }

    private static @Nullable Class<?> resultOf(Method method, @Nullable Body body) {
        if (body == null || body.returnedNew().size() != 1) {
            return null;
        }
        String name = body.returnedNew().iterator().next().replace('/', '.');
        ClassLoader loader = method.getDeclaringClass().getClassLoader();
        Class<?> type = !name.isEmpty() && ClassUtils.isPresent(name, loader)
                ? ClassUtils.resolveClassName(name, loader)
                : null;
        return type != null
                        && type != method.getReturnType()
                        && method.getReturnType().isAssignableFrom(type)
                ? type
                : null;
    }

    private static Map<String, Body> read(Class<?> type) {
        Map<String, Body> bodies = new HashMap<>();
        try (InputStream bytes = type.getResourceAsStream(ClassUtils.getClassFileName(type))) {
            if (bytes != null) {
                new ClassReader(bytes)
                        .accept(
                                new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
                                    @Override
                                    public MethodVisitor visitMethod(
                                            int access,
                                            String name,
                                            String descriptor,
                                            @Nullable String signature,
                                            String @Nullable [] exceptions) {
                                        Body body = new Body(new HashSet<>(), new HashSet<>(), new HashSet<>());
                                        bodies.put(name + descriptor, body);
                                        return new BodyReader(Type.getInternalName(type), body);
                                    }
                                },
                                ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
            }
        } catch (IOException ex) {
            throw new UncheckedIOException("Cannot read " + type.getName(), ex);
        }
        return bodies;
    }

    /** Follows {@code return new X()}, directly or through a local variable. Any other result is noted as "". */
    private static final class BodyReader extends MethodVisitor {

        private final String owner;

        private final Body body;

        private final Map<Integer, String> locals = new HashMap<>();

        private String top = "";

        BodyReader(String owner, Body body) {
            super(SpringAsmInfo.ASM_VERSION);
            this.owner = owner;
            this.body = body;
        }

        @Override
        public void visitMethodInsn(int opcode, String target, String name, String descriptor, boolean onInterface) {
            top = name.equals("<init>") ? target : "";
            if (target.equals(owner)) {
                body.calls().add(name + descriptor);
            } else if (target.startsWith("org/springframework/security/config/")) {
                body.securityCalls().add(target.substring(target.lastIndexOf('/') + 1) + "." + name);
            }
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
            top = "";
            for (Object argument : arguments) {
                if (argument instanceof Handle lambda && lambda.getOwner().equals(owner)) {
                    body.calls().add(lambda.getName() + lambda.getDesc());
                }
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
