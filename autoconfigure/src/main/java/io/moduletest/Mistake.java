package io.moduletest;

import io.moduletest.settings.Location;
import java.util.Arrays;

/** A mistake in a test's set-up. Its message is complete, so it is thrown without Spring's wrappers. */
final class Mistake extends IllegalStateException {

    Mistake(String message) {
        super(message);
    }

    Mistake(String message, Throwable cause) {
        super(message, cause);
    }

    /** Where a message of ours names the place, two dozen frames of ours and JUnit's would only push the report off the screen. */
    static IllegalStateException withoutOurFrames(IllegalStateException failure) {
        StackTraceElement[] frames = failure.getStackTrace();
        boolean ours = failure instanceof Mistake
                || (frames.length > 0 && frames[0].getClassName().startsWith(Location.class.getPackageName() + "."));
        if (ours && frames.length > 1) {
            failure.setStackTrace(Arrays.copyOf(frames, 1));
        }
        return failure;
    }
}
