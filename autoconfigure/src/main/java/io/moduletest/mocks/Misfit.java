package io.moduletest.mocks;

import io.moduletest.settings.Location;
import io.moduletest.settings.Node;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** A declared value does not fit a type. That is routine while overloads are tried, so it has no stack trace. */
final class Misfit extends RuntimeException {

    private final transient Location location;

    Misfit(Location location, String message) {
        this(location, message, null);
    }

    Misfit(Location location, String message, @Nullable Throwable cause) {
        super(message, cause, false, false);
        this.location = location;
    }

    static Misfit of(Node value, GenericType type, String advice) {
        String what = StringUtils.capitalize(value.describe());
        return new Misfit(value.location(), what + " does not fit " + type + "." + advice);
    }

    /** The same, with a last line that says what the value was meant for. */
    Misfit within(String purpose) {
        return new Misfit(location, getMessage() + "\n  In " + purpose, getCause());
    }

    IllegalStateException toError() {
        Throwable cause = getCause();
        String message = String.valueOf(getMessage());
        return cause == null ? location.error(message) : location.error(message, cause);
    }
}
