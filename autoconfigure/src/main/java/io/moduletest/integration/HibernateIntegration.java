package io.moduletest.integration;

import io.moduletest.redirect.MethodPatch;
import io.moduletest.support.ReflectiveAccess;
import io.moduletest.time.TimeRules;
import io.moduletest.time.core.Timeline;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TimeZone;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;

/**
 * Hibernate's generators of timestamps and time-based UUIDs. Most read {@code java.time} and so the test's clock. These
 * patches are for those that read the milliseconds, or keep a zone or their last reading in a static field.
 */
final class HibernateIntegration implements TimeRules {

    private static final String TIMESTAMPS = "org.hibernate.generator.internal.CurrentTimestampGeneration";
    private static final String UUIDS = "org.hibernate.id.uuid.";

    @Override
    public List<String> hiddenClockReaders() {
        return List.of("org.hibernate.boot.");
    }

    @Override
    public List<MethodPatch> clockPatches() {
        List<MethodPatch> patches = new ArrayList<>();
        for (String type :
                List.of(TIMESTAMPS, "org.hibernate.envers.internal.revisioninfo.RevisionTimestampValueResolver")) {
            patches.add(MethodPatch.onResultOf(
                            type,
                            "",
                            "currentTimeMillis",
                            inTests((timeline, real, call) -> timeline.read().toEpochMilli()))
                    .ifPresent());
        }
        // Each kind of timestamp has a lambda, which has captured its clock and is kept for the life of the JVM.
        patches.add(MethodPatch.onEntry(TIMESTAMPS, "lambda$", inTests((timeline, nothing, call) -> {
            for (int i = 1; i < call.length; i++) {
                call[i] = call[i] instanceof Clock clock ? inZoneOf(timeline, clock) : call[i];
            }
            return null;
        })));
        for (String version : List.of("LocalDateTime", "OffsetDateTime", "ZonedDateTime")) {
            patches.add(MethodPatch.onResultOf(
                    "org.hibernate.type.descriptor.java." + version + "JavaType",
                    "",
                    "forPrecision",
                    inTests((timeline, clock, call) -> inZoneOf(timeline, (Clock) Objects.requireNonNull(clock)))));
        }
        // These never go back in time, so each test needs a last reading of its own.
        for (String strategy : List.of("UuidVersion6Strategy", "UuidVersion7Strategy")) {
            patches.add(MethodPatch.onFieldRead(
                    UUIDS + strategy,
                    "generateUuid(",
                    AtomicReference.class.getName(),
                    inTests((timeline, shared, call) -> timeline.state.of(
                            call[0],
                            Object.class,
                            () -> ReflectiveAccess.value(
                                    BeanUtils.instantiateClass(call[0].getClass()), "lastState")))));
        }
        // This one has a counter of 15 bits to tell apart the UUIDs of one millisecond, which here may last for ever.
        patches.add(MethodPatch.onResultOf(
                UUIDS + "CustomVersionOneStrategy",
                "generateUuid(",
                "currentTimeMillis",
                inTests((timeline, real, call) -> timeline.read().toEpochMilli()
                        + (timeline.state
                                        .of(call[0].getClass(), AtomicLong.class, AtomicLong::new)
                                        .getAndIncrement()
                                >> 15))));
        return patches;
    }

    private static Clock inZoneOf(Timeline timeline, Clock clock) {
        return timeline.hasOwnZone()
                        && clock.getZone().equals(TimeZone.getDefault().toZoneId())
                ? clock.withZone(timeline.zone())
                : clock;
    }

    private static MethodPatch.Handler inTests(TestHandler handler) {
        return (value, call) -> {
            Timeline timeline = Timeline.redirected();
            return timeline != null ? handler.handle(timeline, value, call) : value;
        };
    }

    private interface TestHandler {
        @Nullable
        Object handle(Timeline timeline, @Nullable Object value, Object[] call);
    }
}
