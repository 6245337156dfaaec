package io.moduletest.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.annotation.Timed;
import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import io.moduletest.testing.OneTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.EventListener;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.support.TransactionTemplate;
import reactor.core.publisher.Mono;

/** What would else go wrong without a word is in the report, with its fix. */
class SilentMistakeTests {

    record Packed() {}

    record Van(String plate) {}

    interface Radio {}

    interface Fleet {
        int size();

        boolean isOpen();

        List<Van> vans();

        Optional<LocalDate> nextService();

        Mono<String> depot();

        Radio radio();

        void park();
    }

    static class Dispatch {
        @Autowired
        Optional<Radio> radio;

        @Autowired
        List<Van> vans;

        @Autowired
        Optional<Fleet> fleet;

        @Autowired
        Fleet required;

        @TransactionalEventListener
        public void whenPacked(Packed event) {}

        @TransactionalEventListener(fallbackExecution = true)
        public void always(Packed event) {}

        @TransactionalEventListener
        public void whenParked(Van event) {}

        @PreAuthorize("hasRole('BOSS')")
        @Timed
        public void sack() {}

        @JmsListener(destination = "vans")
        public void receive(String message) {}
    }

    private static List<Object> askAll(Fleet fleet) {
        fleet.park();
        return Arrays.asList(
                fleet.size(),
                fleet.isOpen(),
                fleet.vans(),
                fleet.nextService(),
                fleet.depot().block(),
                fleet.radio());
    }

    @Nested
    @ModuleTest(Dispatch.class)
    class TheReport {
        @Autowired
        ModuleSlice slice;

        @Test
        void listsEmptyResultsWithYamlThatWorks(@Autowired Fleet fleet, @TempDir Path folder) throws IOException {
            askAll(fleet);

            String report = slice.report();
            assertThat(report)
                    .contains(
                            "Fleet.size() returned 0 at",
                            "Fleet.isOpen() returned false",
                            "Fleet.vans() returned an empty value",
                            "Fleet.depot()")
                    .doesNotContain("park()");
            String yaml = report.lines()
                    .dropWhile(line -> !line.equals("  module-test:"))
                    .takeWhile(line -> line.startsWith(" "))
                    .collect(Collectors.joining("\n"));
            pasted = Files.writeString(folder.resolve("pasted.yml"), yaml);
        }

        private Path pasted;

        @AfterEach
        void theYamlAnswersThemAll() {
            if (pasted != null) {
                System.setProperty("pasted", pasted.toString());
                try {
                    Cases.pass(PastedCase.class);
                } finally {
                    System.clearProperty("pasted");
                }
            }
        }

        @Test
        void listsOnlyTheListenersThatWereSkipped(
                @Autowired ApplicationEventPublisher events, @Autowired TransactionTemplate transaction) {
            transaction.executeWithoutResult(status -> events.publishEvent(new Van("a")));
            events.publishEvent(new Packed());

            assertThat(slice.report())
                    .contains(
                            "fallbackExecution = true",
                            "Dispatch.whenPacked for Packed, published at "
                                    + getClass().getName())
                    .doesNotContain("always", "whenParked");
        }

        @Test
        void listsOptionalPointsThatGotNothing() {
            assertThat(slice.report())
                    .contains(
                            "module-test.mock-optional: true",
                            "Radio in Dispatch, field 'radio'",
                            "mock = Radio.class",
                            "Van in Dispatch, field 'vans'")
                    .doesNotContain("field 'fleet'");
        }

        @Test
        void listsAnnotationsThatNothingActsOn() {
            assertThat(slice.report())
                    .contains(
                            "@PreAuthorize on Dispatch.sack: it is not enforced. Add the class with @EnableMethodSecurity",
                            "@Timed on Dispatch.sack",
                            "@JmsListener on Dispatch.receive");
        }
    }

    @ModuleTest(modules = Dispatch.class, properties = "spring.config.location=file:${pasted}")
    static class PastedCase {
        @Test
        void test(@Autowired Fleet fleet, @Autowired Radio radio) {
            assertThat(askAll(fleet))
                    .containsExactly(
                            1, true, List.of(new Van(null)), Optional.of(LocalDate.of(2030, 1, 31)), "text", radio);
        }
    }

    static class Rota {
        @SuppressWarnings("FutureReturnValueIgnored")
        Rota(Fleet fleet) {
            Executors.newScheduledThreadPool(1).scheduleWithFixedDelay(() -> {}, 0, fleet.size(), TimeUnit.SECONDS);
        }
    }

    record Opening(Fleet fleet) implements CommandLineRunner {
        @Override
        public void run(String... arguments) {
            LocalDate unused = fleet.nextService().orElseThrow();
        }
    }

    static class Quitter {
        Quitter(Fleet fleet, ConfigurableApplicationContext context) {
            if (!fleet.isOpen()) {
                context.close();
            }
        }
    }

    @ModuleTest(Rota.class)
    static class RotaCase extends OneTest {}

    @ModuleTest(Opening.class)
    static class OpeningCase extends OneTest {}

    @ModuleTest(Quitter.class)
    static class QuitterCase extends OneTest {}

    @ParameterizedTest
    @CsvSource({"Rota, <init>, Cannot create", "Opening, run, The runner", "Quitter, <init>, A bean closed the context"
    })
    void aFailedStartPointsAtTheApplicationsLine(String bean, String method, String start) throws Exception {
        String name = getClass().getName() + "$" + bean;
        Throwable failure = Cases.failureOf(Class.forName(name + "Case"));

        assertThat(failure)
                .hasMessageStartingWith(start)
                .hasMessageContaining("\n  at " + name + "." + method + "(SilentMistakeTests.java:");
        assertThat(failure.getStackTrace())
                .extracting(StackTraceElement::getClassName)
                .containsExactly(name);
        assertThat(failure.getSuppressed()[0]).hasMessageContaining("zero, false or something empty");
    }

    record LateRota(Fleet fleet) {
        @EventListener(ApplicationReadyEvent.class)
        Rota start() {
            return new Rota(fleet);
        }
    }

    @ModuleTest(LateRota.class)
    static class LateRotaCase extends OneTest {}

    @Test
    void soDoesWhatAListenerThrows() {
        Throwable failure = Cases.failureOf(LateRotaCase.class);

        assertThat(failure).isInstanceOf(IllegalArgumentException.class);
        assertThat(failure.getStackTrace())
                .extracting(StackTraceElement::getClassName)
                .filteredOn(name -> !name.startsWith("java."))
                .first()
                .isEqualTo(Rota.class.getName());
    }
}
