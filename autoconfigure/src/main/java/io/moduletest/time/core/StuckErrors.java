package io.moduletest.time.core;

import io.moduletest.scope.PackageClaims;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;

/** The failures that stand in for a hang. */
@API(status = API.Status.INTERNAL)
public final class StuckErrors {

    private static final int MOST_LINES = 15;

    private StuckErrors() {}

    static AssertionError outOfTasks(Timeline timeline, Object purpose, String excess) {
        return new AssertionError(purpose + " " + excess + pending(timeline)
                + "\nIf that many are intended, raise module-test.time.max-tasks.");
    }

    public static AssertionError noProgress(Timeline timeline, Object purpose) {
        StringBuilder message = new StringBuilder(
                purpose + " made no progress for " + format(Duration.ofNanos(timeline.timeout())) + " of real time.");
        for (TimelineThread worker : timeline.scheduler.running()) {
            message.append("\nThis task neither ends nor parks: ").append(worker.origin);
            Arrays.stream(worker.thread.getStackTrace())
                    .filter(frame -> !PackageClaims.isThisLibrary(frame.getClassName()))
                    .limit(MOST_LINES)
                    .forEach(frame -> message.append("\n    at ").append(frame));
        }
        timeline.requests
                .descriptions()
                .forEach(request -> message.append("\nStill in flight: ").append(request));
        message.append(pending(timeline))
                .append("\nIf real work needs longer than that, raise module-test.time.timeout.");
        return new AssertionError(message.toString());
    }

    private static String pending(Timeline timeline) {
        List<String> tasks = timeline.describePending();
        String time = timeline.describeTime(timeline.agenda.now());
        if (tasks.isEmpty()) {
            return "\nNo task is pending at " + time + ".";
        }
        StringBuilder text = new StringBuilder("\nPending at " + time + ":");
        tasks.stream().limit(MOST_LINES).forEach(task -> text.append("\n  ").append(task));
        if (tasks.size() > MOST_LINES) {
            text.append("\n  and ").append(tasks.size() - MOST_LINES).append(" more");
        }
        return text.toString();
    }

    /** As in "1h30m" or "0.2s". */
    public static String format(Duration duration) {
        return duration.toString()
                .substring(2)
                .replace('H', 'h')
                .replace('M', 'm')
                .replace('S', 's');
    }
}
