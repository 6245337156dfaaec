package io.moduletest.settings;

import io.moduletest.settings.yaml.SourceLocation;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;

/**
 * One answer of a stub. It has at most one of {@code body}, {@code bodyFile} and {@code fault}.
 *
 * @param bodyFile exists and is readable
 * @param delay real time; zero for none
 * @param fault the name of a constant of WireMock's {@code Fault}
 */
@API(status = API.Status.INTERNAL)
public record ResponseSettings(
        int status,
        Map<String, List<String>> headers,
        @Nullable BodySettings body,
        @Nullable Resource bodyFile,
        Duration delay,
        @Nullable String fault,
        SourceLocation location) {}
