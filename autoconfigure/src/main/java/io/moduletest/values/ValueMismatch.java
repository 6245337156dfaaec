package io.moduletest.values;

import io.moduletest.settings.yaml.SourceLocation;
import io.moduletest.settings.yaml.YamlNode;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** A declared value does not fit a type. That is routine while overloads are tried, so it has no stack trace. */
@API(status = API.Status.INTERNAL)
public final class ValueMismatch extends RuntimeException {

    private final transient SourceLocation location;

    public ValueMismatch(SourceLocation location, String message) {
        this(location, message, null);
    }

    ValueMismatch(SourceLocation location, String message, @Nullable Throwable cause) {
        super(message, cause, false, false);
        this.location = location;
    }

    public static ValueMismatch of(YamlNode value, GenericType type, String advice) {
        String what = StringUtils.capitalize(value.describe());
        return new ValueMismatch(value.location(), what + " does not fit " + type + "." + advice);
    }

    /** The same, with a last line that says what the value was meant for. */
    public ValueMismatch within(String purpose) {
        return new ValueMismatch(location, getMessage() + "\n  In " + purpose, getCause());
    }

    public IllegalStateException toError() {
        Throwable cause = getCause();
        String message = String.valueOf(getMessage());
        return cause == null ? location.error(message) : location.error(message, cause);
    }
}
