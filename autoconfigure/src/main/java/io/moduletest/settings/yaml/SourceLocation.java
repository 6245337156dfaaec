package io.moduletest.settings.yaml;

import org.apiguardian.api.API;

/**
 * Where a value was written.
 *
 * @param source the name of a file, or a description of a property
 * @param line counted from 1, or 0 for a source that has no lines
 */
@API(status = API.Status.INTERNAL)
public record SourceLocation(String source, int line) {

    /** A set-up mistake at this place. */
    public IllegalStateException error(String message) {
        return new IllegalStateException(this + ": " + message);
    }

    public IllegalStateException error(String message, Throwable cause) {
        return new IllegalStateException(this + ": " + message, cause);
    }

    @Override
    public String toString() {
        return line > 0 ? source + ":" + line : source;
    }
}
