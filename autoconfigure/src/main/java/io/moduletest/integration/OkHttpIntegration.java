package io.moduletest.integration;

import io.moduletest.http.clients.ClientRules;
import java.util.List;

/** OkHttp, behind the request factory that Spring 6 has for it. */
final class OkHttpIntegration implements ClientRules {

    @Override
    public List<String> requestFactories() {
        return List.of("org.springframework.http.client.OkHttp3ClientHttpRequestFactory");
    }
}
