package io.moduletest.mocks;

import io.moduletest.support.ClassFiles;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.asm.ClassReader;
import org.springframework.asm.Opcodes;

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
        ClassFiles.visitMethods(
                ClassFiles.read(type),
                ClassReader.SKIP_FRAMES,
                (access, name, descriptor) ->
                        new ValueTracer(name, descriptor, (access & Opcodes.ACC_STATIC) != 0, uses));
    }

    static List<Use> usesOf(Source source, Class<?> type) {
        return OF_TYPE.get(type).uses.getOrDefault(source, List.of());
    }
}
