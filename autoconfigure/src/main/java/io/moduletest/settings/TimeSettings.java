package io.moduletest.settings;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The keys under {@code module-test.time}.
 *
 * @param start null for the moment at which the test starts
 */
@API(status = API.Status.INTERNAL)
public record TimeSettings(
        boolean virtual, @Nullable Instant start, ZoneId zone, Duration timeout, int maxTasks, List<String> packages) {}
