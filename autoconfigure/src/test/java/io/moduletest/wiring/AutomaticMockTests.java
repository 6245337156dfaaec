package io.moduletest.wiring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.inOrder;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.verifyNoInteractions;
import static org.mockito.Mockito.when;

import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.Resource;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.mockito.InOrder;
import org.mockito.Mockito;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.event.EventListener;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.transaction.annotation.Transactional;

/** However a dependency is injected, it gets a mock. */
class AutomaticMockTests {

    interface Mailer {
        String send(String text);
    }

    interface Ledger {}

    interface Audit {}

    static boolean isMock(Object object) {
        return mockingDetails(object).isMock();
    }

    @Nested
    @ModuleTest({EveryKindOfPoint.class, BeanMethods.class})
    class InjectionStyles {

        @Autowired
        EveryKindOfPoint bean;

        @Autowired
        Mailer mailer;

        @Test
        void allPointsOfOneTypeShareOneMock() {
            assertThat(isMock(mailer)).isTrue();
            assertThat(bean.byConstructor).isSameAs(mailer);
        }

        @Test
        void reachesEveryKindOfPoint(@Autowired ModuleSlice slice) {
            assertThat(List.of(
                            bean.byField,
                            bean.bySetter,
                            bean.byResource,
                            bean.byNamedResource,
                            bean.byInject,
                            bean.lazy,
                            bean.provider.getObject(),
                            bean.jakartaProvider.get(),
                            bean.factory.getObject()))
                    .allMatch(AutomaticMockTests::isMock)
                    .allMatch(slice.mocks()::containsValue);
            assertThat(slice.mocks()).containsEntry("archive", bean.byNamedResource);
        }

        @Test
        void reachesTheParametersOfBeanMethods(@Autowired Wrapper wrapper) {
            assertThat(wrapper.mailer()).isSameAs(mailer);
        }

        @Test
        void reachesTheFieldsOfWhatABeanMethodReturns(@Autowired Runnable job, @Autowired Ledger ledger) {
            assertThat(((Job) job).ledger).isSameAs(ledger).matches(AutomaticMockTests::isMock);
        }

        @Test
        void reachesThoseFieldsWhenTheMethodHidesTheClass(@Autowired Callable<?> hidden, @Autowired Audit audit) {
            assertThat(((HiddenJob) hidden).audit).isSameAs(audit).matches(AutomaticMockTests::isMock);
        }

        @Test
        void theContextFindsAMockByTypeAndName(ApplicationContext context) {
            assertThat(context.getBean(Mailer.class)).isSameAs(mailer).isSameAs(context.getBean("mailer"));
            assertThat(context.getBeansOfType(Mailer.class)).containsOnlyKeys("mailer");
        }

        @Test
        void mockitoWorksAsUsual() {
            when(mailer.send("a")).thenReturn("sent");
            given(mailer.send("b")).willReturn("sent too");

            assertThat(List.of(bean.byConstructor.send("a"), bean.byConstructor.send("b")))
                    .containsExactly("sent", "sent too");
            InOrder order = inOrder(mailer);
            order.verify(mailer).send("a");
            order.verify(mailer).send("b");

            Mockito.reset(mailer);
            assertThat(mailer.send("a")).isNull();
        }
    }

    interface A {}

    interface B {}

    interface C {}

    interface D {}

    interface E {}

    static final class F {}

    interface G {}

    interface H {}

    interface I {}

    interface HasDefaultSetter {
        @Autowired
        default void receive(Audit audit) {
            received().add(audit);
        }

        List<Audit> received();
    }

    static class OnlyADefaultSetter implements HasDefaultSetter {
        private final List<Audit> received = new ArrayList<>();

        @Override
        public List<Audit> received() {
            return received;
        }
    }

    @Nested
    @ModuleTest(OnlyADefaultSetter.class)
    class DefaultMethod {
        @Test
        void isInjected(@Autowired OnlyADefaultSetter bean, @Autowired Audit audit) {
            assertThat(bean.received()).containsExactly(audit);
        }
    }

    static class EveryKindOfPoint {

        final Mailer byConstructor;

        @Autowired
        A byField;

        B bySetter;

        @Resource
        C byResource;

        @Resource(name = "archive")
        D byNamedResource;

        @Inject
        E byInject;

        @Lazy
        @Autowired
        F lazy;

        @Autowired
        ObjectProvider<G> provider;

        @Autowired
        Provider<H> jakartaProvider;

        @Autowired
        ObjectFactory<I> factory;

        EveryKindOfPoint(Mailer byConstructor) {
            this.byConstructor = byConstructor;
        }

        @Autowired
        void setB(B b) {
            bySetter = b;
        }
    }

    record Wrapper(Mailer mailer) {}

    static class Job implements Runnable {
        @Autowired
        Ledger ledger;

        @Override
        public void run() {}
    }

    static class HiddenJob implements Callable<String> {
        @Autowired
        Audit audit;

        static Callable<String> create() {
            return new HiddenJob();
        }

        @Override
        public String call() {
            return "";
        }
    }

    @Configuration
    static class BeanMethods {
        @Bean
        Wrapper wrapper(Mailer mailer) {
            return new Wrapper(mailer);
        }

        @Bean
        Runnable job() {
            return new Job();
        }

        @Bean
        Callable<String> hidden() {
            return HiddenJob.create();
        }
    }

    @Nested
    @ModuleTest(Optionals.class)
    class OptionalPoints {

        @Autowired
        Optionals bean;

        @Test
        void getNoMockOfTheirOwn(@Autowired ModuleSlice slice) {
            assertThat(bean.optional).isEmpty();
            assertThat(bean.notRequired).isNull();
            assertThat(bean.nullable).isNull();
            assertThat(bean.provider.getIfAvailable()).isNull();
            assertThat(bean.provider.stream()).isEmpty();
            assertThat(bean.list).isEmpty();
            assertThat(bean.map).isEmpty();
            assertThat(bean.array).isEmpty();
            assertThat(slice.mocks()).isEmpty();
        }

        @Test
        void getTheMockThatTheTestInjects(@Autowired Mailer mailer) {
            bean.assertAllHave(mailer);
        }

        @Nested
        @ModuleTest(BeanMethods.class)
        class RequiredElsewhere {
            @Test
            void getThatMock(@Autowired Wrapper wrapper) {
                bean.assertAllHave(wrapper.mailer());
            }
        }

        @Nested
        @ModuleTest(mock = Mailer.class)
        class Listed {
            @Test
            void getThatMock(@Autowired ModuleSlice slice) {
                bean.assertAllHave((Mailer) slice.mocks().get("mailer"));
            }
        }

        @Nested
        class TwoFields {
            @Autowired
            Mailer first;

            @Autowired
            Mailer second;

            @Test
            void areTwoElements() {
                assertThat(bean.list).containsExactly(first, second);
                assertThat(first).isNotSameAs(second);
            }
        }
    }

    static class Optionals {
        @Autowired
        Optional<Mailer> optional;

        @Autowired(required = false)
        Mailer notRequired;

        @Autowired
        @Nullable
        Mailer nullable;

        @Autowired
        ObjectProvider<Mailer> provider;

        @Autowired
        List<Mailer> list;

        @Autowired
        Map<String, Mailer> map;

        @Autowired
        Mailer[] array;

        void assertAllHave(Mailer mailer) {
            assertThat(isMock(mailer)).isTrue();
            assertThat(Arrays.asList(optional.orElse(null), notRequired, nullable, provider.getIfAvailable()))
                    .containsOnly(mailer);
            assertThat(provider.orderedStream()).containsExactly(mailer);
            assertThat(list).containsExactly(mailer);
            assertThat(map).containsExactly(Map.entry("mailer", mailer));
            assertThat(array).containsExactly(mailer);
        }
    }

    @Nested
    @ModuleTest({NeedsBusy.class, Conditions.class})
    class FinishedObjects {

        @Autowired
        NeedsBusy bean;

        @Autowired
        Busy busy;

        @Test
        void aMockIsNeverInjectedInitializedScheduledOrCalledBack(
                @Autowired Flusher flusher, ApplicationContext context) {
            context.publishEvent("news");
            flusher.advance(Duration.ofMinutes(1));

            verifyNoInteractions(busy);
            assertThat(busy.mailer).isNull();
            assertThat(flusher.pending()).isEmpty();
        }

        @Test
        void aMockHasNoProxy() {
            when(busy.work()).thenReturn("first", "second");

            assertThat(AopUtils.isAopProxy(bean.busy())).isFalse();
            assertThat(List.of(bean.busy().work(), bean.busy().work())).containsExactly("first", "second");
        }

        @Test
        void aMockChangesNoCondition(ApplicationContext context) {
            assertThat(context.containsBean("withBusy")).isFalse();
            assertThat(context.containsBean("withoutBusy")).isTrue();
        }

        @Test
        void finalClassesRecordsAndConfigurationClassesAreMocked() {
            assertThat(List.of(bean.sealedOff(), bean.wrapper(), bean.configuration()))
                    .allMatch(AutomaticMockTests::isMock);
            assertThat(bean.wrapper().mailer()).isNull();
            assertThat(bean.configuration().job()).isNull();
        }
    }

    static class Busy
            implements ApplicationListener<ApplicationEvent>,
                    SmartLifecycle,
                    ApplicationRunner,
                    SmartInitializingSingleton {
        @Autowired
        Mailer mailer;

        @PostConstruct
        void init() {}

        @Scheduled(fixedRate = 1000)
        void tick() {}

        @Async
        void later() {}

        @EventListener
        void on(String news) {}

        @Cacheable("work")
        @Transactional
        public String work() {
            return "real";
        }

        @Override
        public void onApplicationEvent(ApplicationEvent event) {}

        @Override
        public void run(ApplicationArguments arguments) {}

        @Override
        public void afterSingletonsInstantiated() {}

        @Override
        public void start() {}

        @Override
        public void stop() {}

        @Override
        public boolean isRunning() {
            return false;
        }
    }

    record NeedsBusy(Busy busy, F sealedOff, Wrapper wrapper, BeanMethods configuration) {}

    @Configuration
    @EnableCaching
    @EnableAsync
    @EnableScheduling
    static class Conditions {
        @Bean
        @ConditionalOnBean(Busy.class)
        Object withBusy() {
            return "";
        }

        @Bean
        @ConditionalOnMissingBean(Busy.class)
        Object withoutBusy() {
            return "";
        }
    }
}
