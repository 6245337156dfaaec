package io.moduletest.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.cloud.openfeign.FeignAutoConfiguration;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.bind.annotation.GetMapping;

@ExtendWith(Decoy.Watch.class)
@ImportAutoConfiguration(FeignAutoConfiguration.class)
@ModuleTest(modules = FeignTests.Clients.class, properties = "spring.config.import=classpath:http/properties.yml")
class FeignTests {

    // Feign writes the URL into a bean definition, which the second test must not be given again.
    @RepeatedTest(2)
    void reachesItsStubsThroughTheUrlProperty(@Autowired Greeter greeter) {
        assertThat(greeter.hello()).isEqualTo("hi");
    }

    @Configuration(proxyBeanMethods = false)
    @EnableFeignClients(clients = Greeter.class)
    static class Clients {}

    @FeignClient(name = "greeter", url = "${app.absent}")
    interface Greeter {
        @GetMapping("/hello")
        String hello();
    }
}
