package consumer;

import jakarta.servlet.http.HttpServletRequest;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

@RestController
public class Relay {

    private final RestClient client;

    Relay(RestClient.Builder builder, @Value("${upstream.url:http://127.0.0.1:1}") String url) {
        client = builder.baseUrl(url).build();
    }

    @GetMapping("/relay")
    String relay() {
        return client.get().uri("/message").retrieve().body(String.class);
    }

    @GetMapping("/server")
    String server(HttpServletRequest request) {
        return request.getServletContext().getServerInfo();
    }
}
