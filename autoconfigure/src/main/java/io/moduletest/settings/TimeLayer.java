package io.moduletest.settings;

import io.moduletest.settings.yaml.SectionKeys;
import io.moduletest.settings.yaml.SettingsSection;
import io.moduletest.settings.yaml.YamlNode.Scalar;
import io.moduletest.support.NameMatcher;
import io.moduletest.support.ReportText;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What one document sets under {@code time}. The start waits for the zone, which another document may set. */
record TimeLayer(
        @Nullable String mode,
        @Nullable Function<ZoneId, Optional<Instant>> start,
        @Nullable ZoneId zone,
        @Nullable Duration timeout,
        @Nullable Integer maxTasks,
        @Nullable List<String> packages) {

    static final SectionKeys KEYS =
            new SectionKeys("time", "mode", "start", "zone", "timeout", "max-tasks", "packages");
    static final SectionKeys MODES = new SectionKeys("time mode", "virtual", "real");

    private static final LocalDateTime DEFAULT_START = LocalDateTime.of(2030, 1, 1, 0, 0);

    static TimeLayer read(SettingsSection time) {
        Duration timeout = time.duration("timeout");
        if (timeout != null && timeout.isZero()) {
            throw time.location("timeout").error("'timeout' must be longer than zero.");
        }
        List<Scalar> packages = time.texts("packages");
        return new TimeLayer(
                time.choice("mode", MODES),
                time.value(
                        "start",
                        "a local time such as 2030-01-01T00:00, an instant such as 2030-01-01T00:00:00Z, or now",
                        TimeLayer::start),
                zone(time),
                timeout,
                time.integer("max-tasks", 1, Integer.MAX_VALUE),
                packages == null
                        ? null
                        : packages.stream().map(TimeLayer::packageName).toList());
    }

    static TimeSettings merge(List<TimeLayer> layers) {
        ZoneId zone = SettingsLayer.first(layers, TimeLayer::zone).orElseGet(ZoneId::systemDefault);
        return new TimeSettings(
                SettingsLayer.first(layers, TimeLayer::mode).orElse("virtual").equals("virtual"),
                SettingsLayer.first(layers, TimeLayer::start)
                        .orElse(local(DEFAULT_START))
                        .apply(zone)
                        .orElse(null),
                zone,
                SettingsLayer.first(layers, TimeLayer::timeout).orElse(Duration.ofSeconds(10)),
                SettingsLayer.first(layers, TimeLayer::maxTasks).orElse(100_000),
                SettingsLayer.first(layers, TimeLayer::packages).orElse(List.of()));
    }

    private static Function<ZoneId, Optional<Instant>> start(String text) {
        if (text.equalsIgnoreCase("now")) {
            return zone -> Optional.empty();
        }
        String iso = text.replaceFirst(" ", "T");
        if (iso.length() <= "2030-01-01".length()) {
            return local(LocalDate.parse(iso).atStartOfDay());
        }
        TemporalAccessor parsed = DateTimeFormatter.ISO_DATE_TIME.parseBest(iso, Instant::from, LocalDateTime::from);
        return parsed instanceof Instant instant ? zone -> Optional.of(instant) : local((LocalDateTime) parsed);
    }

    private static Function<ZoneId, Optional<Instant>> local(LocalDateTime time) {
        return zone -> Optional.of(time.atZone(zone).toInstant());
    }

    private static @Nullable ZoneId zone(SettingsSection time) {
        String text = time.text("zone");
        try {
            return text == null ? null : ZoneId.of(text);
        } catch (DateTimeException ex) {
            String nearest = NameMatcher.suggestion(String.valueOf(text), ZoneId.getAvailableZoneIds());
            throw time.location("zone")
                    .error("Unknown time zone " + ReportText.quote(String.valueOf(text)) + "."
                            + (nearest.endsWith("?") ? nearest : " Write one such as Europe/Berlin, UTC or +02:00."));
        }
    }

    private static String packageName(Scalar name) {
        for (String part : name.text().split("\\.", -1)) {
            if (part.isEmpty() || !part.chars().allMatch(Character::isJavaIdentifierPart)) {
                throw name.location()
                        .error(name.describe() + " is not a package name. Write one such as com.acme.shared,"
                                + " which includes its sub-packages.");
            }
        }
        return name.text();
    }
}
