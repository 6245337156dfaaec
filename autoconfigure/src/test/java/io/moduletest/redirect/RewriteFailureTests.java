package io.moduletest.redirect;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import io.moduletest.testing.ColdJvm;
import io.moduletest.testing.OneTest;
import java.lang.instrument.ClassFileTransformer;
import java.lang.invoke.MethodHandles;
import java.nio.file.Path;
import java.security.ProtectionDomain;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;

/** In a JVM of their own, since a class that cannot be rewritten stays so. */
class RewriteFailureTests {

    @Test
    void aClassThatCannotBeRewrittenFailsTheTestsThatUseItAndNoOthers(@TempDir Path folder) throws Exception {
        assertThat(ColdJvm.run(folder, Main.class).output())
                .contains("module-test cannot rewrite " + Refused.class.getName())
                .contains("passed");
    }

    static final class Main {
        static Class<?> huge = Object.class;

        public static void main(String[] arguments) throws Exception {
            new Refused().millis();
            JavaAgent.instrumentation().addTransformer(new Spoiler(), true);
            Cases.pass(UnrelatedCase.class);
            huge = MethodHandles.lookup().defineClass(withAMethodAtTheLimit());

            for (int round = 0; round < 2; round++) {
                Cases.pass(UnrelatedCase.class);
                assertThat(Cases.failureOf(HugeCase.class))
                        .hasMessageContainingAll("Cannot redirect", "redirect.Huge", "too large");
                assertThat(Cases.failureOf(RefusedCase.class))
                        .hasMessageContainingAll("Cannot redirect", Refused.class.getName());
            }
            System.out.println("passed");
        }
    }

    /** Another agent, which makes the JVM refuse a class. */
    static final class Spoiler implements ClassFileTransformer {
        @Override
        public byte[] transform(ClassLoader loader, String name, Class<?> type, ProtectionDomain domain, byte[] bytes) {
            return type == Refused.class ? new byte[] {1} : null;
        }
    }

    static class Refused {
        long millis() {
            return System.currentTimeMillis();
        }
    }

    static class Anchor {}

    @ModuleTest(Anchor.class)
    static class UnrelatedCase extends OneTest {}

    @ModuleTest(Refused.class)
    static class RefusedCase extends OneTest {}

    @ModuleTest(Anchor.class)
    static class HugeCase {
        @Test
        void usesIt() throws Exception {
            assertThat(Main.huge.getConstructor().newInstance()).isNotNull();
        }
    }

    /** Its read of a clock from a static field needs a hook, for which there is no room. */
    private static byte[] withAMethodAtTheLimit() {
        ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        type.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, "io/moduletest/redirect/Huge", null, "java/lang/Object", null);
        type.visitField(Opcodes.ACC_STATIC, "CLOCK", "Ljava/time/Clock;", null, null);
        MethodVisitor constructor = type.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
        constructor.visitCode();
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
        constructor.visitInsn(Opcodes.RETURN);
        constructor.visitMaxs(0, 0);
        MethodVisitor method = type.visitMethod(0, "clock", "()Ljava/time/Clock;", null, null);
        for (int i = 0; i < 65_531; i++) {
            method.visitInsn(Opcodes.NOP);
        }
        method.visitFieldInsn(Opcodes.GETSTATIC, "io/moduletest/redirect/Huge", "CLOCK", "Ljava/time/Clock;");
        method.visitInsn(Opcodes.ARETURN);
        method.visitMaxs(0, 0);
        return type.toByteArray();
    }
}
