package org.example.clients;

import feign.RequestInterceptor;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.context.annotation.Bean;
import org.springframework.web.service.registry.ImportHttpServices;

@SpringBootApplication
@EnableFeignClients(defaultConfiguration = ClientsApplication.Defaults.class)
@ImportHttpServices(
        group = "quotes",
        types = {Clients.Quotes.class, Clients.News.class})
class ClientsApplication {

    static class Defaults {

        @Bean
        RequestInterceptor defaults() {
            return request -> request.header("X-Default", "yes");
        }
    }
}
