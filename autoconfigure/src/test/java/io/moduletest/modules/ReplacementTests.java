package io.moduletest.modules;

import static io.moduletest.testing.Cases.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;

import io.moduletest.Missing;
import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import io.moduletest.testing.OneTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.MessageSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;
import org.springframework.core.env.Environment;
import org.springframework.test.context.bean.override.convention.TestBean;
import org.springframework.test.context.bean.override.mockito.MockitoBean;

/** What a test puts in place of a bean must be what the module gets. */
class ReplacementTests {

    interface Queue {
        void add(String item);
    }

    record Mailer(@Qualifier("outbox") Queue queue) {}

    @Nested
    @ModuleTest(Mailer.class)
    class TheOnlyOverrideOfAType {
        @MockitoBean
        Queue queue;

        @RepeatedTest(2)
        void reachesAQualifiedPoint(@Autowired Mailer mailer) {
            assertThat(mailer.queue()).isSameAs(queue);
        }
    }

    record Router(Queue fast, Queue slow) {}

    @Nested
    @ModuleTest({Router.class, Mailer.class})
    class SeveralOverrides {
        @MockitoBean
        Queue fast;

        @MockitoBean
        Queue outbox;

        @Test
        void goByTheNamesOfTheirFields(@Autowired Router router, @Autowired Mailer mailer) {
            assertThat(router.fast()).isSameAs(fast);
            assertThat(mailer.queue()).isSameAs(outbox);
            assertThat(router.slow()).isNotIn(fast, outbox);
        }
    }

    record Announcer(ApplicationEventPublisher events, Environment environment, MessageSource messageSource) {}

    @Nested
    @ModuleTest(
            value = Announcer.class,
            mock = {ApplicationEventPublisher.class, Environment.class, MessageSource.class})
    class WhatTheContainerSupplies {
        @RepeatedTest(2)
        void isMockedWhenListed(
                @Autowired Announcer announcer,
                @Autowired ApplicationEventPublisher events,
                @Autowired ModuleSlice slice) {
            announcer.events().publishEvent("sold");

            verify(events).publishEvent("sold");
            assertThat(slice.mocks().values())
                    .containsExactlyInAnyOrder(events, announcer.environment(), announcer.messageSource());
        }
    }

    abstract static class Crud<Q extends Queue> {
        @Autowired
        Q baseQueue;
    }

    static class Letters extends Crud<Queue> {
        @Autowired
        Queue letterQueue;
    }

    @Nested
    @ModuleTest(Letters.class)
    class APointOfAGenericBaseClass {
        @Test
        void sharesTheMockOfTheSubclass(@Autowired Letters letters, @Autowired Queue queue) {
            assertThat(queue).isSameAs(letters.baseQueue).isSameAs(letters.letterQueue);
        }
    }

    record Reader(Queue queue) {}

    @Profile("production")
    static class RemoteQueue implements Queue {
        @Override
        public void add(String item) {}
    }

    @Configuration
    @Profile("production")
    static class Queues {
        @Bean
        Queue queue() {
            return new RemoteQueue();
        }
    }

    abstract static class TestOfTheQueue extends OneTest {
        @Autowired
        Queue queue;
    }

    @ModuleTest({Reader.class, RemoteQueue.class})
    static class SkippedComponentCase extends TestOfTheQueue {}

    @ModuleTest({Reader.class, Queues.class})
    static class SkippedConfigurationCase extends TestOfTheQueue {}

    @Test
    void aSkippedModuleIsNoMockUnderItsInterfaceOrItsBeansType() {
        assertThat(failureOf(SkippedComponentCase.class))
                .hasMessageContaining("RemoteQueue is named as a module, but its @Profile");
        assertThat(failureOf(SkippedConfigurationCase.class))
                .hasMessageContaining("Queues is named as a module, but its @Profile");
    }

    @Nested
    @ModuleTest(
            value = {Reader.class, Queues.class},
            mock = Queue.class)
    class ListingThatType {
        @Test
        void givesTheMock(@Autowired Reader reader, @Autowired Queue queue) {
            assertThat(reader.queue()).isSameAs(queue);
        }
    }

    @Profile("!production")
    static class LocalQueue implements Queue {
        @Override
        public void add(String item) {}
    }

    @Nested
    @ModuleTest({Reader.class, RemoteQueue.class, LocalQueue.class})
    class ModulesWithOppositeProfiles {
        @Test
        void theActiveOneServes(@Autowired Reader reader, @Autowired Queue queue) {
            assertThat(queue).isInstanceOf(LocalQueue.class).isSameAs(reader.queue());
        }
    }

    @Profile("production")
    record LoggedQueue(Queue delegate) implements Queue {
        @Override
        public void add(String item) {}
    }

    @ModuleTest({Reader.class, LoggedQueue.class})
    static class SkippedDecoratorCase extends TestOfTheQueue {}

    @Test
    void aSkippedDecoratorIsNoMockEither() {
        assertThat(failureOf(SkippedDecoratorCase.class)).hasMessageContaining("LoggedQueue is named as a module");
    }

    abstract static class QueuesBase {
        @Bean
        Queue queue() {
            return new RemoteQueue();
        }
    }

    @Configuration
    @Profile("production")
    static class InheritedQueues extends QueuesBase {}

    @ModuleTest({Reader.class, InheritedQueues.class})
    static class SkippedSubclassCase extends TestOfTheQueue {}

    @Test
    void norIsTheBeanThatASkippedModuleInherits() {
        assertThat(failureOf(SkippedSubclassCase.class)).hasMessageContaining("InheritedQueues is named as a module");
    }

    @Nested
    @ModuleTest(Router.class)
    class OneOverrideForTwoNames {
        @MockitoBean
        Queue fast;

        @RepeatedTest(2)
        void leavesTheOtherItsMock(@Autowired Router router, @Autowired Queue slow) {
            assertThat(router.fast()).isSameAs(fast);
            assertThat(router.slow()).isSameAs(slow).isNotSameAs(fast);
        }
    }

    interface PriorityQueue extends Queue {}

    @Nested
    @ModuleTest(Mailer.class)
    class AnOverrideOfASubtype {
        @MockitoBean
        PriorityQueue outbox;

        @RepeatedTest(2)
        void reachesThePointThatNamesIt(@Autowired Mailer mailer) {
            assertThat(mailer.queue()).isSameAs(outbox);
        }
    }

    @Nested
    @ModuleTest(Mailer.class)
    class ATestBean {
        @TestBean
        Queue queue;

        static Queue queue() {
            return new RemoteQueue();
        }

        @RepeatedTest(2)
        void reachesAQualifiedPointToo(@Autowired Mailer mailer) {
            assertThat(mailer.queue()).isInstanceOf(RemoteQueue.class);
        }
    }

    @Nested
    @ModuleTest(
            modules = {Mailer.class, Reader.class},
            mock = Queue.class,
            missing = Missing.FAIL)
    class AnOverrideOfAListedType {
        @MockitoBean
        Queue queue;

        @RepeatedTest(2)
        void reachesItsPoints(@Autowired Reader reader) {
            assertThat(reader.queue()).isSameAs(queue);
        }
    }

    @Nested
    @ModuleTest(modules = Mailer.class, mock = Queue.class)
    class AnOverrideOfAListedTypeWithAQualifier {
        @MockitoBean
        Queue queue;

        @RepeatedTest(2)
        void reachesThatPoint(@Autowired Mailer mailer) {
            assertThat(mailer.queue()).isSameAs(queue);
        }
    }

    @Nested
    @ModuleTest({Reader.class, Queues.class})
    class AnOverrideForASkippedModule {
        @MockitoBean
        Queue queue;

        @Test
        void isNotRefused(@Autowired Reader reader, @Autowired Queue injected) {
            assertThat(reader.queue()).isSameAs(queue).isSameAs(injected);
        }
    }
}
