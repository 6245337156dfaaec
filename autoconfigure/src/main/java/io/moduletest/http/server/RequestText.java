package io.moduletest.http.server;

import com.github.tomakehurst.wiremock.http.HttpHeader;
import com.github.tomakehurst.wiremock.http.Request;
import com.github.tomakehurst.wiremock.http.Response;
import io.moduletest.support.ReportText;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apiguardian.api.API;

/** Requests as they appear in failures: short, on known lines, and without credentials. */
@API(status = API.Status.INTERNAL)
public final class RequestText {

    private static final int MAX_LENGTH = 300;

    /** What the transport adds by itself. */
    private static final Set<String> NOISE = Set.of(
            "host",
            "connection",
            "content-length",
            "transfer-encoding",
            "user-agent",
            "accept-encoding",
            "upgrade",
            "http2-settings");

    private RequestText() {}

    static String line(Request request) {
        return request.getMethod().getName() + " " + shorten(request.getUrl());
    }

    static String exchange(String service, Request request, Response response) {
        String outcome = String.valueOf(response.getStatus());
        if (!response.wasConfigured()) {
            outcome = "404, no stub matched";
        } else if (response.getFault() != null) {
            outcome = response.getFault().name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
        List<String> details = details(request);
        return service + ": " + line(request) + " -> " + outcome
                + (details.isEmpty() ? "" : " (sent " + String.join("; ", details) + ")");
    }

    /** The headers and the body, a line each. */
    static List<String> details(Request request) {
        List<String> lines = new ArrayList<>();
        for (HttpHeader header : request.getHeaders().all()) {
            if (!NOISE.contains(header.key().toLowerCase(Locale.ROOT))) {
                lines.add(header.key() + ": "
                        + shorten(String.join(", ", ReportText.maskHeader(header.key(), header.values()))));
            }
        }
        byte[] body = request.getBody();
        if (body != null && body.length > 0) {
            String text = new String(body, StandardCharsets.UTF_8);
            boolean binary = text.indexOf('\uFFFD') >= 0 || text.indexOf(0) >= 0;
            lines.add(binary ? body.length + " bytes" : shorten(text));
        }
        return lines;
    }

    public static String shorten(String text) {
        return ReportText.shorten(text, MAX_LENGTH);
    }
}
