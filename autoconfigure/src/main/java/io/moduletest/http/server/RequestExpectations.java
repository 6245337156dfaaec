package io.moduletest.http.server;

import com.github.tomakehurst.wiremock.http.Request;
import io.moduletest.settings.StubSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Checks {@code times}. A request counts for the first declared stub that matches it, even if a stub written in Java
 * answered. A stub that another one overrides expects nothing.
 */
final class RequestExpectations {

    private final String service;

    private final List<StubSettings> stubs;

    // Guarded by this, like the arrays.
    private final List<RequestMatch> matches = new ArrayList<>();

    private final int[] counts;

    private final boolean[] takenByPreset;

    RequestExpectations(String service, List<StubSettings> stubs) {
        this.service = service;
        this.stubs = stubs.stream().anyMatch(stub -> stub.times() != null) ? stubs : List.of();
        this.counts = new int[this.stubs.size()];
        this.takenByPreset = new boolean[this.stubs.size()];
    }

    synchronized void count(Request request) {
        if (matches.isEmpty()) {
            stubs.forEach(stub -> matches.add(new RequestMatch(stub.request())));
        }
        StubSettings first = null;
        for (int i = 0; i < stubs.size(); i++) {
            if (!matches.get(i).matches(request)) {
                continue;
            }
            if (first == null) {
                first = stubs.get(i);
                counts[i]++;
            } else if (first.fromPreset() && !stubs.get(i).fromPreset()) {
                takenByPreset[i] = true;
            }
        }
    }

    /** What was not met. Of a service that is not in use, only a preset can expect anything. */
    synchronized List<String> unmet(boolean inUse) {
        List<String> unmet = new ArrayList<>();
        for (int i = 0; i < stubs.size(); i++) {
            StubSettings stub = stubs.get(i);
            Integer times = stub.times();
            if (times != null && times != counts[i] && (inUse || stub.fromPreset()) && !isOverridden(i)) {
                unmet.add("%s: '%s' expected %s %s, but got %s."
                        .formatted(
                                stub.location(),
                                service,
                                stub.request().text(),
                                times == 1 ? "1 time" : times + " times",
                                counts[i] == 0 ? "none" : counts[i]));
            }
        }
        return unmet;
    }

    private boolean isOverridden(int index) {
        return takenByPreset[index]
                || stubs.subList(0, index).stream()
                        .anyMatch(earlier ->
                                earlier.request().equals(stubs.get(index).request()));
    }

    synchronized void reset() {
        Arrays.fill(counts, 0);
        Arrays.fill(takenByPreset, false);
    }
}
