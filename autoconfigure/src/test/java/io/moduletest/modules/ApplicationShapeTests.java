package io.moduletest.modules;

import static io.moduletest.testing.Cases.failureOf;
import static io.moduletest.testing.Cases.pass;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.verify;

import io.moduletest.ModuleTest;
import io.moduletest.testing.OneTest;
import jakarta.servlet.RequestDispatcher;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.web.error.ErrorAttributeOptions;
import org.springframework.boot.webmvc.error.ErrorAttributes;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationContextAware;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;
import org.springframework.jms.annotation.EnableJms;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.WebRequest;

/** Modules that lean on what the whole application would have had around them. */
class ApplicationShapeTests {

    interface Packer {
        void pack(String order);
    }

    record Inbox(Packer packer) {
        @JmsListener(destination = "orders")
        void receive(String order) {
            packer.pack(order);
        }
    }

    @Configuration
    @EnableJms
    static class Messaging {}

    @Nested
    @ModuleTest({Messaging.class, Inbox.class})
    class AListenerWithoutABroker {
        @RepeatedTest(2)
        void isAMethodToCall(@Autowired Inbox inbox, @Autowired Packer packer) {
            inbox.receive("o-1");

            verify(packer).pack("o-1");
        }
    }

    @RestController
    record ErrorPage(ErrorAttributes attributes) {
        @GetMapping("/error")
        Map<String, @Nullable Object> show(WebRequest request) {
            return attributes.getErrorAttributes(request, ErrorAttributeOptions.defaults());
        }
    }

    @Nested
    @ModuleTest(ErrorPage.class)
    class AnErrorController {
        @Test
        void getsRealAttributes(@Autowired MockMvcTester mvc) {
            assertThat(mvc.get().uri("/error").requestAttr(RequestDispatcher.ERROR_STATUS_CODE, 404))
                    .bodyJson()
                    .isLenientlyEqualTo("{\"status\": 404}");
        }
    }

    @Profile("production")
    static class Billing {}

    record Shop(Billing billing) {}

    @ModuleTest({Shop.class, Billing.class})
    static class SkippedSubjectCase extends OneTest {
        @Autowired
        Billing billing;
    }

    @Test
    void aModuleWhoseProfileIsOffNeverReachesTheTestAsAMock() {
        assertThat(failureOf(SkippedSubjectCase.class))
                .hasMessageContaining("Billing is named as a module, but its @Profile or @Conditional does not match.");
    }

    interface Packers {
        Packer open();
    }

    @Configuration
    static class Warehouse {
        @Bean
        Packer packer(Packers packers) {
            return packers.open();
        }
    }

    @ModuleTest({Warehouse.class, Inbox.class})
    static class NullBeanCase extends OneTest {}

    @ModuleTest(Warehouse.class)
    static class NullSubjectCase extends OneTest {
        @Autowired
        Packer packer;
    }

    @Test
    void aBeanThatAMockLeftNullIsNotCalledMissing() {
        assertThat(failureOf(NullBeanCase.class)).hasMessage("""
                The bean 'packer' is null: its @Bean method may have passed on what an unstubbed mock returned.
                  Needed by: Inbox, constructor parameter 'packer'
                Stub that call in a @BeforeStart method or in application-test.yml, or add mock = Packer.class.""");
        assertThat(failureOf(NullSubjectCase.class)).hasMessageStartingWith("The bean 'packer' is null");
    }

    static class FirstContextOnly implements ApplicationContextAware {

        static @Nullable ApplicationContext context;

        @Override
        public void setApplicationContext(ApplicationContext given) {
            if (context == null) {
                context = given;
            }
        }
    }

    @ModuleTest(FirstContextOnly.class)
    static class HolderCase {
        @RepeatedTest(2)
        void holdsThisContext(ApplicationContext context) {
            assertThat(FirstContextOnly.context).isSameAs(context);
        }
    }

    @Test
    void aStaticHolderHasEachTestsContextAndThenItsEarlierOne() {
        try (AnnotationConfigApplicationContext other =
                new AnnotationConfigApplicationContext(FirstContextOnly.class)) {
            pass(HolderCase.class);

            assertThat(FirstContextOnly.context).isSameAs(other);
        } finally {
            FirstContextOnly.context = null;
        }
    }
}
