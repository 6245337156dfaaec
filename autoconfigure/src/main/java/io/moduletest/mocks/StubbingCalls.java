package io.moduletest.mocks;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.mockito.invocation.InvocationOnMock;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.util.ClassUtils;

/**
 * Tells the call in {@code when(mock.call())} from a real one. Mockito itself learns the difference only afterwards,
 * which is too late for an answer that throws or takes time. So this reads where the caller puts the result.
 */
final class StubbingCalls {

    private static final StackWalker STACK = StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

    /** By line and not by bytecode index, which agents shift. */
    private record Site(String caller, int line, String callee) {}

    private static final ClassValue<Set<Site>> SITES = new ClassValue<>() {
        @Override
        protected Set<Site> computeValue(Class<?> type) {
            Set<Site> sites = new HashSet<>();
            try (InputStream in = type.getResourceAsStream(ClassUtils.getClassFileName(type))) {
                if (in != null) {
                    new ClassReader(in).accept(new Finder(sites), ClassReader.SKIP_FRAMES);
                }
            } catch (IOException ex) {
                throw new UncheckedIOException("Cannot read the class file of " + type.getName(), ex);
            }
            return sites;
        }
    };

    private StubbingCalls() {}

    static boolean isStubbing(InvocationOnMock call) {
        String name = call.getMethod().getName();
        Object mock = call.getMock();
        Predicate<StackWalker.StackFrame> inMock = frame ->
                frame.getMethodName().equals(name) && frame.getDeclaringClass().isInstance(mock);
        return STACK.walk(frames ->
                        frames.dropWhile(inMock.negate()).dropWhile(inMock).findFirst())
                .filter(caller -> !caller.getDeclaringClass().getName().startsWith("java."))
                .map(caller -> SITES.get(caller.getDeclaringClass())
                        .contains(new Site(caller.getMethodName(), caller.getLineNumber(), name)))
                .orElse(false);
    }

    private static final class Finder extends ClassVisitor {

        private final Set<Site> sites;

        Finder(Set<Site> sites) {
            super(SpringAsmInfo.ASM_VERSION);
            this.sites = sites;
        }

        @Override
        public MethodVisitor visitMethod(int access, String caller, String type, String generic, String[] thrown) {
            return new MethodVisitor(api) {
                private int line = -1;
                private @Nullable Site last;

                @Override
                public void visitLineNumber(int number, Label start) {
                    line = number;
                }

                @Override
                public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean itf) {
                    if (last != null && startsStubbing(name, descriptor)) {
                        sites.add(last);
                    }
                    if (!isCompilerGlue(owner, name)) {
                        last = new Site(caller, line, name);
                    }
                }

                @Override
                public void visitInsn(int opcode) {
                    if (opcode == Opcodes.POP || opcode == Opcodes.POP2) {
                        last = null;
                    }
                }
            };
        }

        /** Also a generic helper that wraps {@code when}, such as Kotlin's {@code whenever}. */
        private static boolean startsStubbing(String name, String descriptor) {
            return (descriptor.equals("(Ljava/lang/Object;)Lorg/mockito/stubbing/OngoingStubbing;")
                            || descriptor.equals("(Ljava/lang/Object;)Lorg/mockito/BDDMockito$BDDMyOngoingStubbing;"))
                    && !name.startsWith("then")
                    && !name.startsWith("will");
        }

        private static boolean isCompilerGlue(String owner, String name) {
            boolean boxing = owner.startsWith("java/lang/") && (name.equals("valueOf") || name.endsWith("Value"));
            return boxing || owner.equals("kotlin/jvm/internal/Intrinsics");
        }
    }
}
