package io.moduletest.slice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.verify;

import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import io.moduletest.time.Flusher;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.availability.ApplicationAvailabilityAutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.availability.ApplicationAvailability;
import org.springframework.boot.availability.ReadinessState;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Profile;
import org.springframework.core.annotation.AliasFor;
import org.springframework.core.env.Environment;
import org.springframework.test.context.ActiveProfiles;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.bean.override.convention.TestBean;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.test.context.event.ApplicationEvents;
import org.springframework.test.context.event.RecordApplicationEvents;

/** It is a Spring test. */
class SpringFeatureTests {

    interface Rates {
        int rate();
    }

    interface Clerk {}

    interface Rule {
        boolean holds();
    }

    static class Calculator {
        int twice(int number) {
            return 2 * number;
        }
    }

    record Billing(Rates rates, Clerk clerk, Calculator calculator, ApplicationEventPublisher events) {}

    @Nested
    @ModuleTest({Billing.class, Calculator.class})
    class BeanOverrides {
        @MockitoBean
        Rates rates;

        @MockitoSpyBean
        Calculator calculator;

        @Autowired
        Billing billing;

        @RepeatedTest(2)
        void workBesideAutomaticMocks(@Autowired Clerk clerk, @Autowired ModuleSlice slice) {
            assertThat(billing.calculator().twice(2)).isEqualTo(4);

            verify(calculator).twice(2);
            assertThat(billing.rates()).isSameAs(rates);
            assertThat(slice.mocks()).containsExactly(Map.entry("clerk", clerk));
        }

        @Nested
        class WithTestBean {
            @TestBean
            Clerk clerk;

            static Clerk clerk() {
                return new Clerk() {};
            }

            @Test
            void itTakesThePlaceOfTheMock() {
                assertThat(billing.clerk())
                        .isSameAs(clerk)
                        .matches(bean -> !mockingDetails(bean).isMock());
                assertThat(billing.rates()).isSameAs(rates);
            }
        }
    }

    @Nested
    @ModuleTest(Billing.class)
    @Import(Calculator.class)
    @ImportAutoConfiguration(ApplicationAvailabilityAutoConfiguration.class)
    class Imports {
        @TestConfiguration
        static class Extra {
            @Bean
            Rates rates() {
                return () -> 3;
            }
        }

        @Configuration
        static class NotNamed {
            @Bean
            Clerk clerk() {
                throw new AssertionError();
            }
        }

        @RepeatedTest(2)
        void addRealBeans(
                @Autowired Billing billing,
                @Autowired ApplicationAvailability availability,
                @Autowired ModuleSlice slice) {
            assertThat(billing.calculator().twice(billing.rates().rate())).isEqualTo(6);
            assertThat(availability.getReadinessState()).isEqualTo(ReadinessState.ACCEPTING_TRAFFIC);
            assertThat(slice.mocks()).containsOnlyKeys("clerk");
        }
    }

    @Configuration
    @org.springframework.context.annotation.PropertySource("classpath:slice/module.properties")
    static class Conditioned {
        @Bean
        @ConditionalOnProperty({"inline", "annotated"})
        @Profile("test & extra")
        String chosen(@Value("${from-module}") String value) {
            return value;
        }

        @Bean
        @ConditionalOnProperty(name = "dynamic", havingValue = "2")
        Integer second() {
            return 2;
        }
    }

    @Nested
    @ModuleTest(value = Conditioned.class, properties = "inline=true")
    @ActiveProfiles("extra")
    @TestPropertySource(properties = "annotated=true")
    class PropertiesAndProfiles {
        @RepeatedTest(2)
        void areInForceBeforeConditions(@Autowired String chosen, @Autowired Environment environment) {
            assertThat(chosen).isEqualTo("read");
            assertThat(environment.getActiveProfiles()).containsExactly("test", "extra");
        }

        @Nested
        class Dynamic {
            static int starts;

            @DynamicPropertySource
            static void properties(DynamicPropertyRegistry registry) {
                int value = ++starts;
                registry.add("dynamic", () -> value);
                registry.add("module-test.time.start", () -> Instant.ofEpochSecond(value));
            }

            @RepeatedTest(3)
            void areReadAnewForEachTest(RepetitionInfo repetition, ApplicationContext context) {
                assertThat(context.containsBean("second")).isEqualTo(repetition.getCurrentRepetition() == 2);
                assertThat(context.getBean(Flusher.class).now())
                        .isEqualTo(Instant.ofEpochSecond(repetition.getCurrentRepetition()));
            }
        }
    }

    @Nested
    @ModuleTest(value = Calculator.class, properties = "spring.config.location=classpath:slice/layers/")
    class ConfigurationFiles {
        @Test
        void theTestProfileIsLayeredOverTheApplicationsOwn(@Autowired Environment environment) {
            assertThat(environment.getActiveProfiles()).containsExactly("dev", "test");
            assertThat(environment.resolvePlaceholders("${one} ${two} ${three}"))
                    .isEqualTo("base dev test");
        }
    }

    @Retention(RetentionPolicy.RUNTIME)
    @ModuleTest(properties = "composed=true")
    @RecordApplicationEvents
    @ExtendWith(OutputCaptureExtension.class)
    @interface BillingTest {
        @AliasFor(annotation = ModuleTest.class)
        Class<?>[] modules();
    }

    @Nested
    @BillingTest(modules = Billing.class)
    class Composed {
        @RepeatedTest(2)
        void recordsEventsAndOutput(
                @Autowired Billing billing,
                ApplicationEvents events,
                CapturedOutput output,
                @Value("${composed}") boolean composed) {
            billing.events().publishEvent("billed");
            org.slf4j.LoggerFactory.getLogger(Billing.class).info("captured");

            assertThat(events.stream(String.class)).containsExactly("billed");
            assertThat(output).contains("captured");
            assertThat(composed).isTrue();
        }
    }

    @Configuration
    static class Rules {
        @Bean
        Rule first() {
            return () -> true;
        }

        @Bean
        Rule second() {
            return () -> false;
        }
    }

    @Test
    void aFactoryMakesOneTestForEachBean() {
        Cases.run(FactoryCase.class)
                .testEvents()
                .assertStatistics(tests -> tests.succeeded(1).failed(1));
    }

    @ModuleTest(Rules.class)
    static class FactoryCase {
        @TestFactory
        Stream<DynamicTest> eachRuleHolds(@Autowired List<Rule> rules) {
            return rules.stream()
                    .map(rule ->
                            dynamicTest("holds", () -> assertThat(rule.holds()).isTrue()));
        }
    }

    @Test
    void aSpringBootTestInTheSameRunIsUntouched() {
        Cases.pass(BeforePlainCase.class, PlainCase.class);
    }

    @ModuleTest(Billing.class)
    static class BeforePlainCase {
        @Test
        void test(@Autowired Flusher flusher) {
            flusher.advance(Duration.ofDays(4000));
            assertThat(Instant.now()).isEqualTo(flusher.now());
        }
    }

    @SpringBootTest(classes = Calculator.class)
    static class PlainCase {
        static final Set<ApplicationContext> contexts = new HashSet<>();

        @RepeatedTest(2)
        void test(ApplicationContext context) {
            contexts.add(context);
            assertThat(contexts).hasSize(1);
            assertThat(context.getEnvironment().getActiveProfiles()).isEmpty();
            assertThat(context.getBeanNamesForType(Flusher.class)).isEmpty();
            assertThat(context.getBeanNamesForType(Rates.class)).isEmpty();
        }
    }
}
