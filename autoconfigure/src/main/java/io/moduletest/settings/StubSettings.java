package io.moduletest.settings;

import io.moduletest.settings.yaml.SourceLocation;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a service's {@code stubs}.
 *
 * @param responses the entry's own, then those under {@code then}; the last one repeats
 * @param times how often the request is expected, or null for any number of times
 */
@API(status = API.Status.INTERNAL)
public record StubSettings(
        RequestSettings request,
        List<ResponseSettings> responses,
        @Nullable Integer times,
        boolean fromPreset,
        SourceLocation location) {}
