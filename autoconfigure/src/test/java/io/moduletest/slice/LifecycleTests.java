package io.moduletest.slice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.inOrder;
import static org.mockito.Mockito.verifyNoInteractions;
import static org.mockito.Mockito.when;

import io.moduletest.BeforeStart;
import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import io.moduletest.http.HttpStubs;
import io.moduletest.mocks.Fixtures;
import io.moduletest.testing.Cases;
import io.moduletest.time.Flusher;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.InOrder;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.event.EventListener;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.test.annotation.DirtiesContext;

/** When contexts start and end, and what runs in between. */
class LifecycleTests {

    interface Prices {
        int of(String sku);

        void note(String step);
    }

    static class Warm implements CommandLineRunner {
        static final List<Warm> closed = Collections.synchronizedList(new ArrayList<>());

        final Prices prices;

        final int seen;

        Warm(Prices prices) {
            this.prices = prices;
            this.seen = prices.of("a");
        }

        @PostConstruct
        void init() {
            prices.note("init");
        }

        @Override
        public void run(String... arguments) {
            prices.note("run");
        }

        @EventListener(ApplicationReadyEvent.class)
        void ready() {
            prices.note("ready");
        }

        @PreDestroy
        void close() {
            closed.add(this);
        }
    }

    abstract static class StubsEarly {
        @BeforeStart
        static void first(Prices prices) {
            when(prices.of("a")).thenReturn(1);
        }
    }

    @Nested
    @ModuleTest(Warm.class)
    class StartUp extends StubsEarly {
        @BeforeStart
        static void afterTheSuperclass(Prices prices, HttpStubs http, Fixtures fixtures) {
            int earlier = prices.of("a");
            when(prices.of("a")).thenReturn(earlier + 1);
        }

        @Test
        void seesTheStubsAndCanBeVerified(@Autowired Warm bean, @Autowired Prices prices) {
            assertThat(bean.seen).isEqualTo(2);
            InOrder order = inOrder(prices);
            order.verify(prices).note("init");
            order.verify(prices).note("run");
            order.verify(prices).note("ready");
        }
    }

    record Constructed(int seen) {
        @Autowired
        Constructed(Prices prices) {
            this(prices.of("a"));
        }
    }

    @Nested
    @ModuleTest(value = Constructed.class, lazy = true)
    class LazyBeans {
        @RepeatedTest(2)
        void areCreatedAtFirstUse(@Autowired Prices prices, @Autowired ObjectProvider<Constructed> bean) {
            verifyNoInteractions(prices);
            when(prices.of("a")).thenReturn(5);

            assertThat(bean.getObject().seen()).isEqualTo(5);
        }
    }

    @Test
    void eachTestGetsItsOwnContextWhichEndsWithIt() {
        Cases.pass(FreshCase.class);

        assertThat(FreshCase.contexts)
                .hasSize(3)
                .doesNotHaveDuplicates()
                .noneMatch(ConfigurableApplicationContext::isActive);
        assertThat(Warm.closed).containsAll(FreshCase.beans);
    }

    @ModuleTest(Warm.class)
    static class FreshCase {
        static final List<ConfigurableApplicationContext> contexts = new ArrayList<>();

        static final List<Warm> beans = new ArrayList<>();

        final Warm bean;

        @Autowired
        FreshCase(Warm bean, ConfigurableApplicationContext context) {
            this.bean = bean;
            contexts.add(context);
            beans.add(bean);
        }

        @ParameterizedTest
        @ValueSource(ints = {1, 2, 3})
        void test(int answer) {
            assertThat(bean.prices.of("b")).isZero();
            when(bean.prices.of("b")).thenReturn(answer);
        }
    }

    @Nested
    @ModuleTest(Warm.class)
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    @TestMethodOrder(MethodOrderer.MethodName.class)
    class PerClass {
        @Autowired
        Warm bean;

        @Autowired
        Flusher flusher;

        Warm atStart;

        Instant start;

        @BeforeAll
        void remember(@Autowired Warm warm) {
            atStart = warm;
            start = flusher.now();
        }

        @Test
        void a_stubsAndMovesTime() {
            when(bean.prices.of("b")).thenReturn(9);
            flusher.advance(Duration.ofHours(1));

            assertThat(bean.prices.of("b")).isEqualTo(9);
        }

        @Test
        void b_sharesBeansAndTimeButNotStubs() {
            assertThat(bean).isSameAs(atStart);
            verifyNoInteractions(bean.prices);
            assertThat(bean.prices.of("b")).isZero();
            assertThat(flusher.now()).isEqualTo(start.plusSeconds(3600));
        }

        @Nested
        class Inner {
            @Test
            void sharesItToo(@Autowired Warm warm) {
                assertThat(warm).isSameAs(atStart);
            }
        }
    }

    @Nested
    @ModuleTest(Warm.class)
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    @DirtiesContext(classMode = DirtiesContext.ClassMode.AFTER_EACH_TEST_METHOD)
    class PerClassAndDirty {
        final Set<Warm> seen = new HashSet<>();

        @Autowired
        Warm bean;

        @RepeatedTest(2)
        void getsANewContext() {
            assertThat(seen.add(bean)).isTrue();
        }
    }

    @Nested
    @ModuleTest(
            value = Warm.class,
            properties = {"a=outer", "b=outer"})
    class Outer {
        @Autowired
        Prices prices;

        @Autowired
        Environment environment;

        @Test
        void doesNotSeeWhatTheNestedClassAdds(ApplicationContext context) {
            assertThat(context.getBeanNamesForType(Constructed.class)).isEmpty();
        }

        @Nested
        @ModuleTest(value = Constructed.class, properties = "b=inner")
        class Inner {
            @Autowired
            Prices samePrices;

            @Test
            void addsToTheEnclosingClassInOneContext(@Autowired ModuleSlice slice) {
                assertThat(samePrices).isSameAs(prices);
                assertThat(slice.modules()).containsExactly(Warm.class, Constructed.class);
                assertThat(environment.resolvePlaceholders("${a} ${b}")).isEqualTo("outer inner");
            }
        }
    }

    @Nested
    @ModuleTest(Warm.class)
    class OtherThreads {
        @Test
        @Timeout(value = 1, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
        void aTestOnATimeoutThreadHasItsTime(@Autowired Flusher flusher) {
            flusher.advance(Duration.ofDays(400));

            assertThat(Instant.now()).isEqualTo(flusher.now());
        }
    }

    @ModuleTest(KeyedClient.class)
    static class StaticInitializerCase {
        static {
            System.setProperty("rates.key", "set early");
        }

        @AfterAll
        static void clear() {
            System.clearProperty("rates.key");
        }

        @Test
        void test(@Autowired KeyedClient client) {
            assertThat(client.key).isEqualTo("set early");
        }
    }

    @Test
    void aStaticInitializerRunsBeforeTheContextStarts() {
        Cases.pass(StaticInitializerCase.class);
    }

    static class Switch implements Condition {
        static boolean on;

        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return on;
        }
    }

    @Configuration
    static class Switched {
        @Bean
        @Conditional(Switch.class)
        String switched() {
            return "";
        }
    }

    @Nested
    @ModuleTest(Switched.class)
    class CustomCondition {
        @RepeatedTest(3)
        void isEvaluatedForEachTest(ApplicationContext context) {
            assertThat(context.containsBean("switched")).isEqualTo(Switch.on);
            Switch.on = !Switch.on;
        }
    }

    static class KeyedClient {
        @Value("${rates.key}")
        String key;
    }
}
