package consumer;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import java.io.File;
import java.util.Arrays;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.Handle;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.util.ClassUtils;

/** The library is compiled against one Boot. Each member that it refers to must exist in this one too. */
class LinkageTests {

    // Spring 7 alone calls the method of ours that calls this one.
    private static final String ONLY_IN_SPRING_7 =
            "org/springframework/core/type/classreading/MetadataReaderFactory.getResourceLoader";

    private final Set<String> found = new TreeSet<>();

    private final Set<String> missing = new TreeSet<>();

    @Test
    void everyMemberThatTheLibraryUsesExists() throws Exception {
        try (JarFile jar = new JarFile(new File(ModuleTest.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI()))) {
            for (JarEntry entry : Collections.list(jar.entries())) {
                if (entry.getName().endsWith(".class")) {
                    new ClassReader(jar.getInputStream(entry)).accept(new References(), 0);
                }
            }
        }

        missing.removeIf(member -> member.startsWith(ONLY_IN_SPRING_7));
        assertThat(missing).isEmpty();
        assertThat(found).hasSizeGreaterThan(500);
    }

    private void check(String owner, String name, String descriptor) {
        String className = owner.replace('/', '.');
        if (owner.matches("org/(springframework/(boot|core|beans|context|test|util)|junit|mockito|yaml)/.*")
                && !ClassUtils.isPresent(className, null)
                && !owner.contains("/reactive/")) {
            missing.add(owner);
        } else if (!owner.startsWith("java/") && !owner.startsWith("[") && ClassUtils.isPresent(className, null)) {
            try {
                boolean exists = declares(ClassUtils.resolveClassName(className, null), name + descriptor)
                        || declares(Object.class, name + descriptor);
                (exists ? found : missing).add(owner + "." + name + descriptor);
            } catch (NoClassDefFoundError ex) {
                // A signature names a library that this consumer lacks, so the class is not in use here.
            }
        }
    }

    private static boolean declares(Class<?> type, String member) {
        return type != null
                && (Arrays.stream(type.getDeclaredMethods())
                                .anyMatch(method -> member.equals(method.getName() + Type.getMethodDescriptor(method)))
                        || Arrays.stream(type.getDeclaredConstructors())
                                .anyMatch(constructor ->
                                        member.equals("<init>" + Type.getConstructorDescriptor(constructor)))
                        || Arrays.stream(type.getDeclaredFields())
                                .anyMatch(field -> member.equals(field.getName() + Type.getDescriptor(field.getType())))
                        || declares(type.getSuperclass(), member)
                        || Arrays.stream(type.getInterfaces()).anyMatch(implemented -> declares(implemented, member)));
    }

    private class References extends ClassVisitor {

        References() {
            super(SpringAsmInfo.ASM_VERSION);
        }

        @Override
        public MethodVisitor visitMethod(
                int access, String method, String type, String signature, String[] exceptions) {
            return new MethodVisitor(SpringAsmInfo.ASM_VERSION) {
                @Override
                public void visitMethodInsn(
                        int opcode, String owner, String name, String descriptor, boolean onInterface) {
                    check(owner, name, descriptor);
                }

                @Override
                public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
                    check(owner, name, descriptor);
                }

                @Override
                public void visitInvokeDynamicInsn(
                        String name, String descriptor, Handle bootstrap, Object... arguments) {
                    for (Object argument : arguments) {
                        if (argument instanceof Handle target) {
                            check(target.getOwner(), target.getName(), target.getDesc());
                        }
                    }
                }
            };
        }
    }
}
