package io.moduletest.mocks;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.util.ClassUtils;

/** Where the methods of one class pass their parameters, and the results of their calls. */
final class ValueFlow {

    /** Where a value comes from. A method is given by its name and descriptor. */
    sealed interface Source {

        /** By line and not by bytecode index, which agents shift. */
        record Result(String method, int line, String callee) implements Source {}

        record Parameter(String method, int index) implements Source {}
    }

    /** Where a value goes. */
    sealed interface Use {

        record Argument(String owner, String callee, int index) implements Use {}

        record Returned() implements Use {}
    }

    private static final ClassValue<ValueFlow> OF_TYPE = new ClassValue<>() {
        @Override
        protected ValueFlow computeValue(Class<?> type) {
            return new ValueFlow(type);
        }
    };

    private final Map<Source, List<Use>> uses = new HashMap<>();

    private ValueFlow(Class<?> type) {
        try (InputStream in = type.getResourceAsStream(ClassUtils.getClassFileName(type))) {
            if (in != null) {
                ClassVisitor methods = new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
                    @Override
                    public MethodVisitor visitMethod(
                            int access, String name, String descriptor, String generic, String[] thrown) {
                        return new ValueTracer(name, descriptor, (access & Opcodes.ACC_STATIC) != 0, uses);
                    }
                };
                new ClassReader(in).accept(methods, ClassReader.SKIP_FRAMES);
            }
        } catch (IOException ex) {
            throw new UncheckedIOException("Cannot read the class file of " + type.getName(), ex);
        }
    }

    static List<Use> usesOf(Source source, Class<?> type) {
        return OF_TYPE.get(type).uses.getOrDefault(source, List.of());
    }
}
