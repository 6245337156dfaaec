package io.moduletest.http;

import feign.AsyncFeign;
import feign.Feign;
import feign.RequestLine;
import feign.Retryer;
import io.moduletest.support.DaemonThreads;
import io.netty.resolver.DefaultAddressResolverGroup;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadFactory;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import okhttp3.ResponseBody;
import org.apache.hc.client5.http.async.methods.SimpleHttpResponse;
import org.apache.hc.client5.http.async.methods.SimpleRequestBuilder;
import org.apache.hc.client5.http.classic.methods.HttpGet;
import org.apache.hc.client5.http.impl.async.CloseableHttpAsyncClient;
import org.apache.hc.client5.http.impl.async.HttpAsyncClients;
import org.apache.hc.client5.http.impl.classic.BasicHttpClientResponseHandler;
import org.apache.hc.client5.http.impl.classic.CloseableHttpClient;
import org.apache.hc.client5.http.impl.classic.HttpClients;
import org.apache.hc.core5.concurrent.FutureCallback;
import org.apache.http.HttpResponse;
import org.apache.http.util.EntityUtils;
import reactor.core.publisher.Mono;
import reactor.netty.http.client.HttpClient;
import retrofit2.Call;
import retrofit2.Retrofit;
import retrofit2.http.GET;
import retrofit2.http.Url;

/** Clients that are used with none of Spring's transports. All follow redirects. */
@SuppressWarnings({"deprecation", "ImmutableEnumChecker", "FutureReturnValueIgnored"})
enum DirectClient {
    URL_CONNECTION(url -> {
        try (InputStream body = URI.create(url).toURL().openStream()) {
            return done(new String(body.readAllBytes(), StandardCharsets.UTF_8));
        }
    }),
    FEIGN(url -> done(Feign.builder()
            .retryer(Retryer.NEVER_RETRY)
            .target(FeignApi.class, url)
            .get())),
    OKHTTP(url -> {
        try (Response response =
                Shared.OKHTTP.newCall(new Request.Builder().url(url).build()).execute()) {
            return done(response.body().string());
        }
    }),
    RETROFIT(url -> done(retrofit(url).get(url).execute().body().string())),
    APACHE(url -> apache(HttpClients.createDefault(), url)),
    APACHE_MINIMAL(url -> apache(HttpClients.createMinimal(), url)),
    APACHE_4(url -> apache4(org.apache.http.impl.client.HttpClients.createDefault(), url)),
    APACHE_4_MINIMAL(url -> apache4(org.apache.http.impl.client.HttpClients.createMinimal(), url)),
    APACHE_4_LEGACY(url -> apache4(new org.apache.http.impl.client.DefaultHttpClient(), url)),
    APACHE_MINIMAL_WAITING(url -> {
        try (CloseableHttpAsyncClient client = HttpAsyncClients.createMinimal()) {
            client.start();
            return done(client.execute(SimpleRequestBuilder.get(url).build(), null)
                    .get()
                    .getBodyText());
        }
    }),
    FEIGN_ASYNC(url -> AsyncFeign.builder()
            .retryer(Retryer.NEVER_RETRY)
            .target(AsyncFeignApi.class, url)
            .get()),
    RETROFIT_ASYNC(url -> retrofit(url).later(url).thenApply(body -> {
        try {
            return body.string();
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    })),
    APACHE_ASYNC(url -> {
        CompletableFuture<String> result = new CompletableFuture<>();
        Shared.APACHE.execute(SimpleRequestBuilder.get(url).build(), new FutureCallback<SimpleHttpResponse>() {
            @Override
            public void completed(SimpleHttpResponse response) {
                result.complete(response.getBodyText());
            }

            @Override
            public void failed(Exception ex) {
                result.completeExceptionally(ex);
            }

            @Override
            public void cancelled() {
                result.cancel(false);
            }
        });
        return result;
    }),
    APACHE_4_ASYNC(url -> {
        CompletableFuture<String> result = new CompletableFuture<>();
        Shared.APACHE_4.execute(
                new org.apache.http.client.methods.HttpGet(url),
                new org.apache.http.concurrent.FutureCallback<HttpResponse>() {
                    @Override
                    public void completed(HttpResponse response) {
                        try {
                            result.complete(EntityUtils.toString(response.getEntity()));
                        } catch (IOException ex) {
                            failed(ex);
                        }
                    }

                    @Override
                    public void failed(Exception ex) {
                        result.completeExceptionally(ex);
                    }

                    @Override
                    public void cancelled() {
                        result.cancel(false);
                    }
                });
        return result;
    }),
    NETTY_ASYNC(url ->
            netty().get().uri(url).responseContent().aggregate().asString().toFuture()),
    NETTY_SINGLE_ASYNC(url -> netty().get()
            .uri(Mono.just(url))
            .responseSingle((head, body) -> body.asString())
            .toFuture());

    private final Sender sender;

    DirectClient(Sender sender) {
        this.sender = sender;
    }

    CompletableFuture<String> send(String url) {
        try {
            return sender.send(url);
        } catch (Exception ex) {
            return CompletableFuture.failedFuture(ex);
        }
    }

    String get(String url) {
        return send(url).join();
    }

    /** With the JDK's resolver, which reads the hosts file of a test. */
    static HttpClient netty() {
        return HttpClient.create()
                .resolver(DefaultAddressResolverGroup.INSTANCE)
                .followRedirect(true);
    }

    private static CompletableFuture<String> done(String body) {
        return CompletableFuture.completedFuture(body);
    }

    private static RetrofitApi retrofit(String url) {
        return new Retrofit.Builder()
                .client(Shared.OKHTTP)
                .baseUrl(URI.create(url).resolve("/").toString())
                .build()
                .create(RetrofitApi.class);
    }

    static CompletableFuture<String> apache(CloseableHttpClient client, String url) throws IOException {
        try (client) {
            return done(client.execute(new HttpGet(url), new BasicHttpClientResponseHandler()));
        }
    }

    static CompletableFuture<String> apache4(org.apache.http.impl.client.CloseableHttpClient client, String url)
            throws IOException {
        try (client) {
            return done(EntityUtils.toString(client.execute(new org.apache.http.client.methods.HttpGet(url))
                    .getEntity()));
        }
    }

    /** Kept for all tests, on threads that belong to none of them. */
    private static final class Shared {
        static final ThreadFactory THREADS = task -> DaemonThreads.create("shared-client", task);
        static final OkHttpClient OKHTTP = new OkHttpClient();
        static final CloseableHttpAsyncClient APACHE =
                HttpAsyncClients.custom().setThreadFactory(THREADS).build();
        static final org.apache.http.impl.nio.client.CloseableHttpAsyncClient APACHE_4 =
                org.apache.http.impl.nio.client.HttpAsyncClients.custom()
                        .setThreadFactory(THREADS)
                        .build();

        static {
            APACHE.start();
            APACHE_4.start();
        }
    }

    interface FeignApi {
        @RequestLine("GET")
        String get();
    }

    interface AsyncFeignApi {
        @RequestLine("GET")
        CompletableFuture<String> get();
    }

    interface RetrofitApi {
        @GET
        Call<ResponseBody> get(@Url String url);

        @GET
        CompletableFuture<ResponseBody> later(@Url String url);
    }

    private interface Sender {
        CompletableFuture<String> send(String url) throws Exception;
    }
}
