package consumer;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

@Component
public class Feed {

    private final HttpClient client = HttpClient.newHttpClient();

    private final URI uri;

    Feed(@Value("${feed.url}") String url) {
        uri = URI.create(url + "/latest");
    }

    public CompletableFuture<String> latest() {
        return client.sendAsync(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString())
                .thenApply(HttpResponse::body);
    }
}
