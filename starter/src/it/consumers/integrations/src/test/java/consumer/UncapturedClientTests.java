package consumer;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import javax.xml.transform.stream.StreamResult;
import javax.xml.transform.stream.StreamSource;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.ws.client.core.WebServiceTemplate;

@ModuleTest(UncapturedClientTests.Clients.class)
class UncapturedClientTests {

    private static final String ENVELOPE = """
            <s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body><rate>2.5</rate></s:Body></s:Envelope>""";

    @Autowired
    Clients clients;

    @Value("${rates.url}")
    String rates;

    @Test
    void okHttpIsServedThroughAUrlProperty() throws IOException {
        assertThat(clients.get(rates + "/ping")).isEqualTo("pong");
    }

    @Test
    void okHttpIsLetThroughToUndeclaredLoopback() throws IOException {
        try (OwnServer server = new OwnServer("<own/>")) {
            assertThat(clients.get(server.url())).isEqualTo("<own/>");
        }
    }

    @Test
    void aWebServiceTemplateIsServedThroughAUrlProperty() {
        assertThat(clients.soap(rates + "/soap")).contains(">1.5</rate>");
    }

    @Test
    void aWebServiceTemplateIsLetThroughToUndeclaredLoopback() throws IOException {
        try (OwnServer server = new OwnServer(ENVELOPE)) {
            assertThat(clients.soap(server.url())).contains(">2.5</rate>");
        }
    }

    static class Clients {

        private final OkHttpClient okHttp = new OkHttpClient();

        private final WebServiceTemplate template = new WebServiceTemplate();

        String get(String url) throws IOException {
            try (Response response =
                    okHttp.newCall(new Request.Builder().url(url).build()).execute()) {
                return response.body().string();
            }
        }

        String soap(String url) {
            StringWriter answer = new StringWriter();
            template.sendSourceAndReceiveToResult(
                    url, new StreamSource(new StringReader("<getRate/>")), new StreamResult(answer));
            return answer.toString();
        }
    }
}
