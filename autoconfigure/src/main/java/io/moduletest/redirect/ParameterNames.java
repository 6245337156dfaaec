package io.moduletest.redirect;

import io.moduletest.support.ClassFiles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;

/**
 * Some JVMs hand a class to its transformers without the names of its parameters (JDK-8240908), and Spring needs those
 * for path variables and for injection by name.
 */
final class ParameterNames {

    private ParameterNames() {}

    /** Copies the names from the class file. Reflection would load classes, which a transformer must not do. */
    static byte[] restore(Class<?> retransformed, byte[] bytes) {

        ClassReader reader = new ClassReader(bytes);
        Map<String, List<Parameter>> names = read(ClassFiles.read(retransformed));
        if (names.isEmpty() || !read(reader).isEmpty()) {
            return bytes;
        }
        ClassWriter writer = new ClassWriter(reader, 0);
        reader.accept(
                new ClassVisitor(SpringAsmInfo.ASM_VERSION, writer) {
                    @Override
                    public MethodVisitor visitMethod(
                            int access, String name, String descriptor, String signature, String[] thrown) {
                        MethodVisitor method = super.visitMethod(access, name, descriptor, signature, thrown);
                        for (Parameter parameter : names.getOrDefault(name + descriptor, List.of())) {
                            method.visitParameter(parameter.name, parameter.access);
                        }
                        // Given the writer itself, the reader would copy the method as it stands.
                        return new MethodVisitor(SpringAsmInfo.ASM_VERSION, method) {};
                    }
                },
                0);
        return writer.toByteArray();
    }

    private static Map<String, List<Parameter>> read(@Nullable ClassReader reader) {
        Map<String, List<Parameter>> names = new HashMap<>();
        ClassFiles.visitMethods(
                reader,
                ClassReader.SKIP_CODE,
                (access, name, descriptor) -> new MethodVisitor(SpringAsmInfo.ASM_VERSION) {
                    @Override
                    public void visitParameter(@Nullable String parameter, int flags) {
                        names.computeIfAbsent(name + descriptor, key -> new ArrayList<>())
                                .add(new Parameter(parameter, flags));
                    }
                });
        return names;
    }

    private record Parameter(@Nullable String name, int access) {}
}
