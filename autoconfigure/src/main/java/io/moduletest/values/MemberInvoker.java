package io.moduletest.values;

import io.moduletest.settings.yaml.YamlNode;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** Runs the application's constructors and setters on declared values. What they throw is a misfit. */
@API(status = API.Status.INTERNAL)
public final class MemberInvoker {

    private MemberInvoker() {}

    public static Object create(
            Executable executable, @Nullable Object[] arguments, YamlNode source, GenericType type) {
        Object created = call(executable, null, arguments, source, type);
        if (created == null) {
            throw ValueMismatch.of(source, type, " " + executable.getName() + " returned null.");
        }
        return created;
    }

    /** Calls the first overload that the value fits, and returns its result. */
    static @Nullable Object set(Object target, List<Method> overloads, YamlNode value, GenericType type) {
        ValueMismatch last = ValueMismatch.of(value, type, "");
        for (ValueConverter strictness : overloads.size() > 1
                ? List.of(ValueConverter.EXACT, ValueConverter.LENIENT)
                : List.of(ValueConverter.LENIENT)) {
            for (Method method : overloads) {
                try {
                    Object argument = strictness.convert(value, type.member(method.getGenericParameterTypes()[0]));
                    return call(method, target, new @Nullable Object[] {argument}, value, type);
                } catch (ValueMismatch misfit) {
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
            YamlNode source,
            GenericType type) {
        try {
            return executable instanceof Method method
                    ? method.invoke(target, arguments)
                    : ((Constructor<?>) executable).newInstance(arguments);
        } catch (ReflectiveOperationException | IllegalArgumentException | LinkageError ex) {
            Throwable cause = Objects.requireNonNullElse(ex.getCause(), ex);
            String who = executable instanceof Method ? executable.getName() : "its constructor";
            throw new ValueMismatch(
                    source.location(),
                    StringUtils.capitalize(source.describe()) + " does not fit " + type + ": " + who + " threw "
                            + cause,
                    cause);
        }
    }
}
