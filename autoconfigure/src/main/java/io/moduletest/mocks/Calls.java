package io.moduletest.mocks;

import io.moduletest.settings.Node;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** Runs the application's constructors and setters on declared values. What they throw is a misfit. */
final class Calls {

    private Calls() {}

    static Object create(Executable executable, @Nullable Object[] arguments, Node source, GenericType type) {
        Object created = call(executable, null, arguments, source, type);
        if (created == null) {
            throw Misfit.of(source, type, " " + executable.getName() + " returned null.");
        }
        return created;
    }

    /** Calls the first overload that the value fits, and returns its result. */
    static @Nullable Object set(Object target, List<Method> overloads, Node value, GenericType type) {
        Misfit last = Misfit.of(value, type, "");
        for (Values strictness :
                overloads.size() > 1 ? List.of(Values.EXACT, Values.LENIENT) : List.of(Values.LENIENT)) {
            for (Method method : overloads) {
                try {
                    Object argument = strictness.convert(value, type.member(method.getGenericParameterTypes()[0]));
                    return call(method, target, new @Nullable Object[] {argument}, value, type);
                } catch (Misfit misfit) {
                    last = misfit;
                }
            }
        }
        throw last;
    }

    static @Nullable Object call(
            Executable executable,
            @Nullable Object target,
            @Nullable Object[] arguments,
            Node source,
            GenericType type) {
        try {
            return executable instanceof Method method
                    ? method.invoke(target, arguments)
                    : ((Constructor<?>) executable).newInstance(arguments);
        } catch (ReflectiveOperationException | IllegalArgumentException | LinkageError ex) {
            Throwable cause = Objects.requireNonNullElse(ex.getCause(), ex);
            String who = executable instanceof Method ? executable.getName() : "its constructor";
            throw new Misfit(
                    source.location(),
                    StringUtils.capitalize(source.describe()) + " does not fit " + type + ": " + who + " threw "
                            + cause,
                    cause);
        }
    }
}
