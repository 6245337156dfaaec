package io.moduletest.integration.jdkclient;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Objects;
import java.util.Optional;
import javax.net.ssl.SSLSession;

/** Names the origin that the application asked for, so that capturing a request does not look like a redirect. */
record CapturedResponse<T>(HttpResponse<T> response, HttpRequest asked, URI sentTo) implements HttpResponse<T> {

    @Override
    public URI uri() {
        URI last = response.uri();
        if (last.equals(sentTo)) {
            return asked.uri();
        }
        if (!Objects.equals(last.getRawAuthority(), sentTo.getRawAuthority())) {
            return last;
        }
        String query = last.getRawQuery() == null ? "" : "?" + last.getRawQuery();
        return URI.create(asked.uri().getScheme() + "://" + asked.uri().getRawAuthority() + last.getRawPath() + query);
    }

    @Override
    public HttpRequest request() {
        return response.uri().equals(sentTo)
                ? asked
                : HttpRequest.newBuilder(response.request(), (name, value) -> true)
                        .uri(uri())
                        .build();
    }

    @Override
    public Optional<HttpResponse<T>> previousResponse() {
        return response.previousResponse().map(previous -> new CapturedResponse<>(previous, asked, sentTo));
    }

    @Override
    public int statusCode() {
        return response.statusCode();
    }

    @Override
    public HttpHeaders headers() {
        return response.headers();
    }

    @Override
    public T body() {
        return response.body();
    }

    @Override
    public Optional<SSLSession> sslSession() {
        return response.sslSession();
    }

    @Override
    public HttpClient.Version version() {
        return response.version();
    }

    @Override
    public String toString() {
        return "(" + request().method() + " " + uri() + ") " + statusCode();
    }
}
