package io.moduletest.infrastructure;

import static io.moduletest.testing.Cases.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.inOrder;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;

import io.micrometer.core.instrument.MeterRegistry;
import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Validator;
import jakarta.validation.constraints.Min;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Locale;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.InOrder;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.MessageSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.retry.annotation.Backoff;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.support.DefaultTransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.validation.annotation.Validated;
import org.springframework.web.client.RestClient;
import org.springframework.web.servlet.HandlerMapping;
import tools.jackson.databind.ObjectMapper;

/** What is real in every slice. */
public class InfrastructureTests {

    interface Sink {
        void accept(String text);
    }

    record Point(int xAxis) {}

    static class Instrumented {
        final ObjectMapper mapper;

        final String greeting;

        Instrumented(
                MeterRegistry meters,
                ObjectMapper mapper,
                @Qualifier("other") ObjectMapper other,
                MessageSource messages,
                @Value("${limit:3}") Duration limit) {
            meters.counter("starts").increment();
            this.mapper = other;
            this.greeting = mapper.writeValueAsString(new Point((int) limit.toMillis()))
                    + messages.getMessage("hello", null, Locale.ROOT);
        }
    }

    @Nested
    @ModuleTest(
            value = Instrumented.class,
            properties = {
                "spring.jackson.property-naming-strategy=SNAKE_CASE",
                "spring.messages.basename=slice/messages"
            })
    class UsedInAConstructor {
        @RepeatedTest(2)
        void isRealConfiguredAndNew(
                @Autowired Instrumented bean,
                @Autowired MeterRegistry meters,
                @Autowired ObjectMapper mapper,
                @Autowired ModuleSlice slice) {
            assertThat(bean.greeting).isEqualTo("{\"x_axis\":3}Hello");
            assertThat(bean.mapper).isSameAs(mapper);
            assertThat(meters.counter("starts").count()).isOne();
            assertThat(slice.mocks()).isEmpty();
            assertThat(slice.realBeans().values()).containsExactly(bean);
        }
    }

    record Plain(Sink sink) {}

    @Nested
    @ModuleTest(Plain.class)
    class Unused {
        @ParameterizedTest
        @ValueSource(
                classes = {
                    ObjectMapper.class,
                    MeterRegistry.class,
                    Validator.class,
                    CacheManager.class,
                    TransactionManager.class,
                    RestClient.Builder.class,
                    MockMvc.class,
                    HandlerMapping.class
                })
        void isNotThere(Class<?> type, ApplicationContext context) {
            assertThat(context.getBeanNamesForType(type)).isEmpty();
        }
    }

    @Configuration
    static class OwnInfrastructure {
        static final ObjectMapper MAPPER = new ObjectMapper();

        static final Clock CLOCK = Clock.fixed(Instant.EPOCH, ZoneOffset.UTC);

        @Bean
        ObjectMapper mapper() {
            return MAPPER;
        }

        @Bean
        Clock myClock() {
            return CLOCK;
        }
    }

    @Nested
    @ModuleTest(OwnInfrastructure.class)
    class DefinedByTheModule {
        @Test
        void wins(@Autowired ObjectMapper json, @Autowired Clock clock) {
            assertThat(json).isSameAs(OwnInfrastructure.MAPPER);
            assertThat(clock).isSameAs(OwnInfrastructure.CLOCK);
        }
    }

    static class Orders {
        @Autowired
        ApplicationEventPublisher events;

        @Autowired
        Sink sink;

        @Transactional("ordersTransactionManager")
        public void place(boolean fail) {
            events.publishEvent("placed");
            sink.accept("inside");
            if (fail) {
                throw new IllegalArgumentException();
            }
        }

        @TransactionalEventListener
        public void afterCommit(String event) {
            sink.accept("committed");
        }
    }

    @Nested
    @ModuleTest(Orders.class)
    class Transactions {
        @Autowired
        Orders orders;

        @Autowired
        Sink sink;

        @Autowired
        TransactionTemplate template;

        @Test
        void aListenerFiresAfterTheCommit() {
            orders.place(false);

            InOrder order = inOrder(sink);
            order.verify(sink).accept("inside");
            order.verify(sink).accept("committed");
        }

        @Test
        void aListenerDoesNotFireOnARollback() {
            assertThatThrownBy(() -> orders.place(true)).isInstanceOf(IllegalArgumentException.class);

            verify(sink, never()).accept("committed");
        }

        @Test
        void anInnerFailureRollsTheWholeTransactionBack() {
            assertThatThrownBy(() -> template.executeWithoutResult(status -> {
                        orders.place(false);
                        assertThatThrownBy(() -> orders.place(true)).isInstanceOf(IllegalArgumentException.class);
                    }))
                    .isInstanceOf(UnexpectedRollbackException.class);

            verify(sink, never()).accept("committed");
        }

        @ParameterizedTest
        @ValueSource(ints = {TransactionDefinition.PROPAGATION_REQUIRES_NEW, TransactionDefinition.PROPAGATION_NESTED})
        void aSeparateTransactionFailsAlone(int propagation, @Autowired PlatformTransactionManager manager) {
            TransactionTemplate inner = new TransactionTemplate(manager, new DefaultTransactionDefinition(propagation));

            template.executeWithoutResult(status -> {
                inner.executeWithoutResult(TransactionStatus::setRollbackOnly);
                orders.place(false);
            });

            verify(sink).accept("committed");
        }
    }

    @Validated
    static class Annotated implements Runnable {
        int calls;

        @Cacheable(cacheNames = "squares", cacheManager = "redis")
        public int square(@Min(0) int number) {
            calls++;
            return number * number;
        }

        @Retryable(maxRetries = 2, delay = 0)
        public void failTwice() {
            run();
        }

        @org.springframework.retry.annotation.Retryable(backoff = @Backoff(0))
        public void failTwiceAgain() {
            run();
        }

        @Override
        public void run() {
            if (++calls < 3) {
                throw new IllegalStateException();
            }
        }

        public int calls() {
            return calls;
        }
    }

    @Nested
    @ModuleTest(Annotated.class)
    class Annotations {
        @Autowired
        Annotated bean;

        @RepeatedTest(2)
        void cachesInMemoryForOneTest() {
            assertThat(bean.square(3) + bean.square(3)).isEqualTo(18);
            assertThat(bean.calls()).isOne();
        }

        @Test
        void validatesArguments() {
            assertThatThrownBy(() -> bean.square(-1)).isInstanceOf(ConstraintViolationException.class);
        }

        @Test
        void retriesWithSpringFramework() {
            bean.failTwice();
            assertThat(bean.calls()).isEqualTo(3);
        }

        @Test
        void retriesWithSpringRetry() {
            bean.failTwiceAgain();
            assertThat(bean.calls()).isEqualTo(3);
        }
    }

    @Validated
    @ConfigurationProperties("limits")
    public record Limits(@Min(1) int size, Duration pause) {}

    @Configuration
    @ConfigurationProperties("names")
    public static class Names {
        private String first;

        public void setFirst(String first) {
            this.first = first;
        }

        @Bean
        Plain notPartOfTheSlice() {
            throw new AssertionError();
        }
    }

    record Configured(Limits limits, Names names) {}

    @Nested
    @ModuleTest(
            value = Configured.class,
            properties = {"limits.size=2", "limits.pause=3s", "names.first=Ada"})
    class Properties {
        @RepeatedTest(2)
        void areBoundThoughNoModuleEnablesThem(@Autowired Configured bean) {
            assertThat(bean.limits()).isEqualTo(new Limits(2, Duration.ofSeconds(3)));
            assertThat(bean.names().first).isEqualTo("Ada");
        }
    }

    @Test
    void propertiesAreValidated() {
        assertThat(failureOf(InvalidPropertiesCase.class))
                .hasMessageContaining("limits")
                .hasMessageContaining("must be greater than or equal to 1");
    }

    @ModuleTest(value = Configured.class, properties = "limits.size=0")
    static class InvalidPropertiesCase {
        @Test
        void test() {}
    }
}
