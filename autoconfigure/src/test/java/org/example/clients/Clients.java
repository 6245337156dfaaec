package org.example.clients;

import feign.RequestInterceptor;
import feign.codec.Encoder;
import feign.codec.ErrorDecoder;
import java.util.Locale;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.support.RestClientAdapter;
import org.springframework.web.client.support.RestClientHttpServiceGroupConfigurer;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;

/** The clients of an application, and the beans that make and configure them. */
final class Clients {

    private Clients() {}

    @FeignClient(name = "stock", url = "${api.url}", configuration = StockConfiguration.class, fallback = NoStock.class)
    interface Stock {
        @PostMapping("/stock")
        String reserve(String sku);
    }

    @FeignClient(name = "prices", url = "${never.set}")
    interface Prices {
        @GetMapping("/prices")
        String all();
    }

    interface Quotes {
        @GetExchange("/quote")
        String today();
    }

    interface News {
        @GetExchange("/news")
        String latest();
    }

    interface Weather {
        @GetExchange("/weather")
        String now();
    }

    interface Unregistered {
        @GetExchange("/nothing")
        String get();
    }

    interface Keys {
        String current();
    }

    record Desk(Stock stock, Prices prices, Quotes quotes, News news) {}

    static class StockConfiguration {

        @Bean
        RequestInterceptor key(Keys keys) {
            return request -> request.header("X-Key", keys.current());
        }

        @Bean
        Encoder shouting() {
            return (body, type, request) -> request.body(body.toString().toUpperCase(Locale.ROOT));
        }

        @Bean
        ErrorDecoder errors() {
            return (method, response) -> new IllegalArgumentException("sold out: " + response.status());
        }
    }

    @Component
    static class NoStock implements Stock {

        @Override
        public String reserve(String sku) {
            return "none";
        }
    }

    @Configuration
    static class Wiring {

        @Bean
        RequestInterceptor tenant() {
            return request -> request.header("X-Tenant", "acme");
        }

        @Bean
        RestClientHttpServiceGroupConfigurer groups(@Value("${api.url}") String url) {
            return groups -> groups.forEachClient((group, client) -> client.baseUrl(url));
        }

        @Bean
        RestClient weatherClient(RestClient.Builder builder, @Value("${api.url}") String url) {
            return builder.baseUrl(url + "/v2").build();
        }

        @Bean
        Weather weather(RestClient weatherClient) {
            return HttpServiceProxyFactory.builderFor(RestClientAdapter.create(weatherClient))
                    .build()
                    .createClient(Weather.class);
        }

        @Bean
        Runnable unrelated() {
            throw new IllegalStateException("Only what a client needs is taken from this class.");
        }
    }
}
