package io.moduletest.values;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Chooses the error code or HTTP status that the constructor of a declared exception asks for. */
@API(status = API.Status.INTERNAL)
public final class ExceptionConstants {

    private static final String STATUS = "org.springframework.http.HttpStatus";

    private ExceptionConstants() {}

    public static boolean canSupply(Class<?> parameter) {
        return isStatus(parameter) || (parameter.isEnum() && parameter.getEnumConstants().length > 0);
    }

    /** The one that the message starts with, or else an error status or the enum's first. */
    public static Object choose(Class<?> parameter, @Nullable String message, Class<?> exception) {
        String status = exception.getSimpleName().contains("ClientError") ? "400" : "500";
        return startOf(message, parameter).or(() -> startOf(status, parameter)).orElseGet(() -> all(parameter)[0]);
    }

    /** The constant whose name, or for a status whose number, is the first word of a text. */
    public static Optional<Object> startOf(@Nullable String text, Class<?> parameter) {
        String word = Objects.requireNonNullElse(text, "").split("\\W", 2)[0];
        return Arrays.stream(all(parameter))
                .filter(constant -> ((Enum<?>) constant).name().equals(word)
                        || (isStatus(parameter) && constant.toString().startsWith(word + " ")))
                .findFirst();
    }

    private static Object[] all(Class<?> parameter) {
        Class<?> type =
                isStatus(parameter) ? ClassUtils.resolveClassName(STATUS, parameter.getClassLoader()) : parameter;
        return type.getEnumConstants();
    }

    private static boolean isStatus(Class<?> type) {
        return type.getName().equals(STATUS) || type.getName().equals(STATUS + "Code");
    }
}
