package org.example.clients;

import static com.github.tomakehurst.wiremock.client.WireMock.equalTo;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.postRequestedFor;
import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static com.github.tomakehurst.wiremock.client.WireMock.urlEqualTo;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.when;

import io.moduletest.ModuleTest;
import io.moduletest.http.HttpStubs;
import io.moduletest.testing.Cases;
import java.util.List;
import org.apiguardian.api.API;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.context.annotation.Configuration;

class NamedClientTests {

    static final String API = "module-test.http.api.url-property=api.url";

    @Nested
    @ModuleTest(
            modules = {Clients.Desk.class, Clients.Stock.class, Clients.Quotes.class},
            properties = API)
    class Named {

        @Autowired
        Clients.Desk desk;

        @Autowired
        HttpStubs http;

        @RepeatedTest(2)
        void aFeignClientHasItsOwnAndTheApplicationsConfiguration(@Autowired Clients.Keys keys) {
            when(keys.current()).thenReturn("k1");
            http.respond("api", "POST /stock", request -> ok(request.getBodyAsString()));

            assertThat(desk.stock().reserve("sku")).isEqualTo("SKU");
            http.server("api")
                    .verify(postRequestedFor(urlEqualTo("/stock"))
                            .withHeader("X-Key", equalTo("k1"))
                            .withHeader("X-Default", equalTo("yes"))
                            .withHeader("X-Tenant", equalTo("acme")));
        }

        @Test
        void aFeignClientHasItsErrorDecoder() {
            http.respond("api", "POST /stock", request -> status(409));

            assertThatThrownBy(() -> desk.stock().reserve("sku")).hasMessage("sold out: 409");
        }

        @RepeatedTest(2)
        void anHttpInterfaceIsConfiguredAsItsGroup() {
            http.respond("api", "GET /quote", request -> ok("carpe diem"));

            assertThat(desk.quotes().today()).isEqualTo("carpe diem");
        }

        @Test
        void theOthersStayMocks() {
            assertThat(List.of(desk.prices(), desk.news()))
                    .allMatch(client -> mockingDetails(client).isMock());
        }
    }

    @Nested
    @ModuleTest(modules = Clients.Weather.class, properties = API)
    class MadeInABeanMethod {

        @RepeatedTest(2)
        void comesWithTheClientThatItIsBuiltOn(@Autowired Clients.Weather weather, @Autowired HttpStubs http) {
            http.respond("api", "GET /v2/weather", request -> ok("rain"));

            assertThat(weather.now()).isEqualTo("rain");
        }
    }

    @Nested
    @ModuleTest(
            modules = {Clients.Stock.class, Enabling.class, Clients.Quotes.class, Clients.News.class},
            properties = {API, "spring.cloud.openfeign.circuitbreaker.enabled=true"})
    class BehindABreakerAndAlsoEnabled {

        @Test
        void fallsBack(@Autowired Clients.Stock stock, @Autowired HttpStubs http) {
            http.respond("api", "POST /stock", request -> status(500));

            assertThat(stock.reserve("sku")).isEqualTo("none");
            http.server("api").verify(postRequestedFor(urlEqualTo("/stock")));
        }

        @Test
        void twoInterfacesShareAGroup(
                @Autowired Clients.Quotes quotes, @Autowired Clients.News news, @Autowired HttpStubs http) {
            http.respond("api", "GET /*", request -> ok(request.getUrl()));

            assertThat(quotes.today() + news.latest()).isEqualTo("/quote/news");
        }
    }

    @Test
    void anInterfaceThatNothingRegistersIsAnError() {
        assertThat(Cases.failureOf(UnregisteredCase.class))
                .hasMessageContaining(
                        "names the HTTP interface Unregistered, but the application makes no client of it");
    }

    @Configuration(proxyBeanMethods = false)
    @EnableFeignClients(clients = Clients.Stock.class)
    static class Enabling {}

    @ModuleTest(Clients.Unregistered.class)
    static class UnregisteredCase {

        @Test
        void starts() {}
    }
}
