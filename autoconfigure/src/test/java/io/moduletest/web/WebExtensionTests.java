package io.moduletest.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.config.annotation.PathMatchConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** A library that has added itself to Boot's web slice. */
class WebExtensionTests {

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnProperty("library.on")
    static class Library implements WebMvcConfigurer {
        @Override
        public void configurePathMatch(PathMatchConfigurer paths) {
            paths.addPathPrefix("/v1", type -> true);
        }
    }

    @RestController
    static class Status {
        @GetMapping("/status")
        String status() {
            return "up";
        }
    }

    @Nested
    @ModuleTest(value = Status.class, properties = "library.on=true")
    class WithAController {
        @RepeatedTest(2)
        void takesPart(@Autowired MockMvcTester mvc) {
            assertThat(mvc.get().uri("/v1/status")).hasBodyTextEqualTo("up");
        }
    }

    record Plain() {}

    @Nested
    @ModuleTest(value = Plain.class, properties = "library.on=true")
    class WithoutOne {
        @Test
        void isNotLoaded(@Autowired ApplicationContext context) {
            assertThat(context.getBeanNamesForType(Library.class)).isEmpty();
        }
    }
}
