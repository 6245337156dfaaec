package io.moduletest.beans;

import io.moduletest.settings.SliceSettings;
import java.util.Arrays;
import org.apiguardian.api.API;

/** A mistake in a test's set-up. Its message is complete, so it is thrown without Spring's wrappers. */
@API(status = API.Status.INTERNAL)
public final class SetupException extends IllegalStateException {

    public SetupException(String message) {
        super(message);
    }

    public SetupException(String message, Throwable cause) {
        super(message, cause);
    }

    /** Where a message of ours names the place, two dozen frames of ours and JUnit's would only push the report off the screen. */
    public static IllegalStateException withoutOurFrames(IllegalStateException failure) {
        StackTraceElement[] frames = failure.getStackTrace();
        boolean ours = failure instanceof SetupException
                || (frames.length > 0
                        && frames[0].getClassName().startsWith(SliceSettings.class.getPackageName() + "."));
        if (ours && frames.length > 1) {
            failure.setStackTrace(Arrays.copyOf(frames, 1));
        }
        return failure;
    }
}
