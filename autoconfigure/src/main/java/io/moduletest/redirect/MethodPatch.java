package io.moduletest.redirect;

import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Has a method of the JDK or of a library call a handler. Where a {@link CallHook} changes the callers, a patch changes
 * the one method that all callers pass. The handler runs on every thread, inside and outside module tests.
 *
 * @param method how the name and descriptor of the methods begin, as in {@code "send("}
 * @param subject for a field that is read, its descriptor; for a method that is called, its name
 */
@API(status = API.Status.INTERNAL)
public record MethodPatch(
        String className, String method, Point point, String subject, boolean required, Handler handler) {

    /**
     * The handler may replace the arguments that are objects. If its result is not null, the method returns that and does
     * nothing else.
     */
    public static MethodPatch onEntry(String className, String method, Handler handler) {
        return new MethodPatch(className, method, Point.ENTRY, "", true, handler);
    }

    /** The method returns the handler's result in place of its own. */
    public static MethodPatch onReturn(String className, String method, Handler handler) {
        return new MethodPatch(className, method, Point.RETURN, "", true, handler);
    }

    /** The method goes on with the handler's result in place of each instance field of a type that it reads, if any. */
    public static MethodPatch onFieldRead(String className, String method, String fieldType, Handler handler) {
        return new MethodPatch(
                className, method, Point.FIELD_READ, "L" + fieldType.replace('.', '/') + ";", false, handler);
    }

    /** The method goes on with the handler's result in place of that of a method which it calls. */
    public static MethodPatch onResultOf(String className, String method, String callee, Handler handler) {
        return new MethodPatch(className, method, Point.CALL_RESULT, callee, true, handler);
    }

    /**
     * The handler runs in place of a call. Its value is a list of the receiver and the first argument, or null for a static
     * method, which must have no parameters.
     */
    public static MethodPatch insteadOf(String className, String method, String callee, Handler handler) {
        return new MethodPatch(className, method, Point.CALL, callee, true, handler);
    }

    /** For a place that only some versions have. */
    public MethodPatch ifPresent() {
        return new MethodPatch(className, method, point, subject, false, handler);
    }

    enum Point {
        CALL,
        ENTRY,
        RETURN,
        FIELD_READ,
        CALL_RESULT
    }

    public interface Handler {

        /**
         * Handles one pass through the patched place.
         *
         * @param value what the handler may replace; null on entry
         * @param call the receiver, which is null in a static method, and then the method's arguments
         * @throws Exception to the method's caller, as it is
         */
        @Nullable
        Object handle(@Nullable Object value, Object[] call) throws Exception;
    }
}
