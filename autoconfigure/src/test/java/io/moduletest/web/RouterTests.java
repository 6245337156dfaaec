package io.moduletest.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.BDDMockito.given;

import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.web.servlet.function.HandlerFilterFunction;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.ServerResponse;

@ModuleTest(RouterTests.Routes.class)
class RouterTests {

    static class Doorman implements HandlerFilterFunction<ServerResponse, ServerResponse> {
        @Override
        public ServerResponse filter(ServerRequest request, HandlerFunction<ServerResponse> next) {
            throw new AssertionError("This filter is outside the module");
        }
    }

    interface Audit extends HandlerFilterFunction<ServerResponse, ServerResponse> {}

    @Configuration
    static class Routes {
        @Bean
        RouterFunction<ServerResponse> routes(Doorman doorman, Audit audit) {
            return RouterFunctions.route()
                    .GET("/hall", request -> ServerResponse.ok().body("welcome"))
                    .filter(doorman)
                    .filter(audit)
                    .build()
                    .filter(audit);
        }
    }

    @Autowired
    MockMvcTester mvc;

    @Test
    void mockedFiltersPassTheRequestOn() {
        assertThat(mvc.get().uri("/hall")).hasBodyTextEqualTo("welcome");
    }

    @Test
    void aStubbedFilterAnswersItself(@Autowired Doorman doorman) {
        given(doorman.filter(any(), any()))
                .willReturn(ServerResponse.status(403).build());

        assertThat(mvc.get().uri("/hall")).hasStatus(403);
    }
}
