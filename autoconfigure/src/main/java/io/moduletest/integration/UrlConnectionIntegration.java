package io.moduletest.integration;

import io.moduletest.http.clients.ClientPatches;
import io.moduletest.http.clients.ClientRules;
import io.moduletest.redirect.MethodPatch;
import java.net.URLConnection;
import java.util.List;

/** The JDK's {@code HttpURLConnection}, behind Spring's request factory. */
final class UrlConnectionIntegration implements ClientRules {

    @Override
    public List<String> requestFactories() {
        return List.of("org.springframework.http.client.SimpleClientHttpRequestFactory");
    }

    @Override
    public List<MethodPatch> patches() {
        return List.of(MethodPatch.onResultOf(
                "sun.net.www.protocol.http.HttpURLConnection",
                "followRedirect()",
                "getHeaderField",
                (location, call) -> ClientPatches.redirect(location, ((URLConnection) call[0]).getURL())));
    }
}
