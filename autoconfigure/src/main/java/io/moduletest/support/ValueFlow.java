package io.moduletest.support;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.springframework.asm.ClassReader;
import org.springframework.asm.Opcodes;

/** Where the methods of one class pass their parameters, and the results of their calls. */
@API(status = API.Status.INTERNAL)
public final class ValueFlow {

    /** Where a value comes from. A method is given by its name and descriptor. */
    public sealed interface Source {

        /** By line and not by bytecode index, which agents shift. */
        record Result(String method, int line, String callee) implements Source {}

        record Parameter(String method, int index) implements Source {}
    }

    /** Where a value goes. */
    public sealed interface Use {

        record Argument(String owner, String callee, int index) implements Use {}

        record Returned() implements Use {}

        /** A method is called on the value, as in a chain. */
        record Receiver(Source.Result result) implements Use {}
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

    public static List<Use> usesOf(Source source, Class<?> type) {
        return OF_TYPE.get(type).uses.getOrDefault(source, List.of());
    }
}
