package io.moduletest.http.server;

import com.github.tomakehurst.wiremock.http.Request;
import com.github.tomakehurst.wiremock.matching.EqualToPattern;
import com.github.tomakehurst.wiremock.matching.RequestPattern;
import com.github.tomakehurst.wiremock.matching.UrlPattern;
import com.github.tomakehurst.wiremock.stubbing.StubMapping;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** Explains why a request matched no stub. */
final class NearestStub {

    private static final int MAX_DIFFERENCES = 10;

    private NearestStub() {}

    static String explain(String service, Request request, List<Candidate> candidates) {
        StringBuilder text = new StringBuilder("No stub of '" + service + "' matches " + RequestText.line(request));
        RequestText.details(request).forEach(line -> text.append("\n    ").append(line));
        candidates.stream()
                .min(Comparator.comparingDouble(candidate -> candidate.distance(request)))
                .ifPresentOrElse(
                        nearest -> {
                            text.append("\n  Nearest stub: ").append(nearest.label);
                            nearest.differences(request).stream()
                                    .limit(MAX_DIFFERENCES)
                                    .forEach(line -> text.append("\n    ").append(line));
                        },
                        () -> text.append("\n  The service has no stubs."));
        return text + "\n  To answer it, add to module-test.http." + service + ".stubs: - { request: "
                + request.getMethod().getName() + " " + RequestText.shorten(RequestMatch.pathOf(request)) + " }";
    }

    /** A stub, whether it was declared or written for WireMock. */
    record Candidate(
            String label,
            String method,
            String path,
            Predicate<Request> methodMatches,
            Predicate<Request> pathMatches,
            Function<Request, List<String>> otherDifferences) {

        static Candidate of(RequestMatch match, String origin) {
            return new Candidate(
                    match.expected().text() + " (" + origin + ")",
                    match.expected().method(),
                    match.expected().path(),
                    match::matchesMethod,
                    match::matchesPath,
                    match::otherDifferences);
        }

        static Candidate of(StubMapping mapping) {
            RequestPattern pattern = mapping.getRequest();
            String method = pattern.getMethod().getName();
            UrlPattern url = pattern.getUrlMatcher();
            String path = url.isSpecified() ? url.getExpected() : "/**";
            Predicate<Request> methodMatches =
                    request -> pattern.getMethod().match(request.getMethod()).isExactMatch();
            Predicate<Request> pathMatches =
                    request -> url.match(request.getUrl()).isExactMatch();
            return new Candidate(
                    method + " " + path + " (a WireMock mapping)",
                    method,
                    path,
                    methodMatches,
                    pathMatches,
                    request -> methodMatches.test(request) && pathMatches.test(request)
                            ? List.of("it asks for other parameters, headers or content, or another scenario state")
                            : List.of());
        }

        /** The path weighs most, then the method, then the rest. */
        private double distance(Request request) {
            String sent = RequestText.shorten(RequestMatch.pathOf(request));
            double pathDistance = pathMatches.test(request)
                    ? 0
                    : 0.25 + new EqualToPattern(path).match(sent).getDistance();
            return pathDistance
                    + (methodMatches.test(request) ? 0 : 0.25)
                    + 0.01
                            * Math.min(
                                    MAX_DIFFERENCES,
                                    otherDifferences.apply(request).size());
        }

        private List<String> differences(Request request) {
            List<String> differences = new ArrayList<>();
            if (!methodMatches.test(request)) {
                differences.add("method: expected " + method + ", got "
                        + request.getMethod().getName());
            }
            if (!pathMatches.test(request)) {
                differences.add(
                        "path: expected " + path + ", got " + RequestText.shorten(RequestMatch.pathOf(request)));
            }
            differences.addAll(otherDifferences.apply(request));
            return differences;
        }
    }
}
