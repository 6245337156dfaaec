package io.moduletest.time;

import java.time.Instant;
import org.apiguardian.api.API;

/**
 * A task that the timeline has yet to run or resume.
 *
 * @param description what it is and where it was queued; meant for people, so its form may change
 * @param due when it runs next
 * @param periodic whether it repeats, by rate, delay or trigger
 */
@API(status = API.Status.STABLE)
public record PendingTask(String description, Instant due, boolean periodic) {}
