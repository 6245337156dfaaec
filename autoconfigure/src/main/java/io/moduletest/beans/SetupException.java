package io.moduletest.beans;

import io.moduletest.scope.PackageClaims;
import io.moduletest.settings.SliceSettings;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.springframework.core.NestedExceptionUtils;

/** A mistake in a test's set-up. Its message is complete, so it is thrown without Spring's wrappers. */
@API(status = API.Status.INTERNAL)
public final class SetupException extends IllegalStateException {

    public SetupException(String message) {
        super(message);
    }

    public SetupException(String message, Throwable cause) {
        super(message, cause);
    }

    /** A last line for a message: where the application's code was when it failed, or else a library's. "" if neither was involved. */
    public static String placeOf(Throwable failure, TestedApplication application) {
        List<StackTraceElement> frames = foreignFrames(failure);
        return frames.stream()
                .filter(frame -> application.contains(frame.getClassName()))
                .findFirst()
                .or(() -> frames.stream()
                        .filter(frame -> !PackageClaims.isJdk(frame.getClassName()))
                        .findFirst()
                        .filter(frame -> !frame.getClassName().startsWith("org.springframework.b")))
                .map(frame -> "\n  at " + frame)
                .orElse("");
    }

    /** Where a message of ours names the place, two dozen frames of ours and JUnit's would only push the report off the screen. */
    public static IllegalStateException withoutOurFrames(
            IllegalStateException failure, StackTraceElement test, TestedApplication application) {
        StackTraceElement[] frames = failure.getStackTrace();
        boolean ours = failure instanceof SetupException
                || (frames.length > 0
                        && frames[0].getClassName().startsWith(SliceSettings.class.getPackageName() + "."));
        if (ours && frames.length > 1) {
            StackTraceElement place = foreignFrames(failure).stream()
                    .filter(frame -> application.contains(frame.getClassName()))
                    .findFirst()
                    .orElse(test);
            failure.setStackTrace(new StackTraceElement[] {place});
        }
        return failure;
    }

    /** For what a listener lets through as it is, when one of the slice's stand-ins has refused the application's call. */
    public static void dropOurFramesAboveApplication(Throwable failure, TestedApplication application) {
        List<StackTraceElement> frames = List.of(failure.getStackTrace());
        int place = foreignFrames(failure).stream()
                .filter(frame -> application.contains(frame.getClassName()))
                .findFirst()
                .map(frames::indexOf)
                .orElse(-1);
        if (place > 0
                && frames.subList(0, place).stream()
                        .anyMatch(frame -> PackageClaims.isThisLibrary(frame.getClassName()))) {
            failure.setStackTrace(frames.subList(place, frames.size()).toArray(StackTraceElement[]::new));
        }
    }

    private static List<StackTraceElement> foreignFrames(Throwable failure) {
        return Stream.of(NestedExceptionUtils.getMostSpecificCause(failure), failure)
                .flatMap(cause -> Stream.of(cause.getStackTrace())
                        .takeWhile(frame -> !frame.getClassName().startsWith("org.junit.")))
                .filter(frame -> !PackageClaims.isThisLibrary(frame.getClassName())
                        && !PackageClaims.isGenerated(frame.getClassName()))
                .toList();
    }
}
