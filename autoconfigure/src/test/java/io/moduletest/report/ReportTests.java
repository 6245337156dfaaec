package io.moduletest.report;

import static io.moduletest.testing.Cases.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.opentest4j.AssertionFailedError;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Configuration;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Component;
import org.springframework.test.context.bean.override.mockito.MockitoBean;

/** A failure stays what it is, and gets a report of what only the library knows. */
@ExtendWith(OutputCaptureExtension.class)
class ReportTests {

    interface Customers {
        String nameOf(int id);
    }

    interface Store<T> {}

    @Component("reminders")
    static class Reminders {
        @Autowired
        Customers customers;

        @Autowired
        @Qualifier("a\"]<b>\nend")
        Store<String> store;

        int lengthOfName() {
            return customers.nameOf(7).length();
        }

        @Async
        public void remind() {}
    }

    @Component("desk")
    record Desk(Reminders reminders, Customers customers) {}

    private static String reportOf(Throwable failure) {
        return Arrays.stream(failure.getSuppressed())
                .filter(SliceReport.class::isInstance)
                .map(Throwable::getMessage)
                .collect(Collectors.joining());
    }

    @ModuleTest({Reminders.class, Desk.class})
    abstract static class Base {
        @Autowired
        Reminders reminders;
    }

    @Test
    void aFailureBeforeTheFirstTestMethodGetsTheReportToo() {
        assertThat(reportOf(Cases.failureOf(TestConstructorCase.class))).contains("Customers.nameOf(7) returned null");
        assertThat(reportOf(Cases.failureOf(BeforeAllCase.class))).contains("Customers.nameOf(7) returned null");
    }

    static class TestConstructorCase extends Base {
        final int length;

        TestConstructorCase(@Autowired Reminders early) {
            length = early.lengthOfName();
        }

        @Test
        void test() {}
    }

    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    static class BeforeAllCase extends Base {
        @BeforeAll
        void measure() {
            reminders.lengthOfName();
        }

        @Test
        void test() {}
    }

    @Test
    void namesTheConfigurationClassThatNeedsAMock() {
        assertThat(reportOf(Cases.failureOf(ConfigurationCase.class))).contains("Mocks:\n  Customers, for Office\n");
    }

    @Configuration(proxyBeanMethods = false)
    static class Office {
        @Autowired
        Customers customers;
    }

    @ModuleTest(Office.class)
    static class ConfigurationCase {
        @MockitoBean
        Customers customers;

        @Test
        void test() {
            Assertions.fail();
        }
    }

    static class ComparisonCase extends Base {
        @Test
        void test() {
            Assertions.assertEquals("expected", "actual");
        }
    }

    @Test
    void theFailureKeepsItsTypeAndEmptyPartsAreLeftOut() {
        Throwable failure = failureOf(ComparisonCase.class);

        assertThat(failure)
                .isInstanceOfSatisfying(
                        AssertionFailedError.class,
                        error -> assertThat(error.getActual().getValue()).isEqualTo("actual"));
        assertThat(reportOf(failure)).isEqualTo("""

                Mocks:
                  Store<String> 'a"]<b>\\nend', for Reminders
                  Customers, for Desk, Reminders
                Real beans:
                  Desk
                  Reminders""");
    }

    static class UnstubbedCase extends Base {
        @Test
        void test() {
            reminders.lengthOfName();
        }
    }

    @Test
    void anUnstubbedNullIsShownWithItsCaller() {
        Throwable failure = failureOf(UnstubbedCase.class);

        assertThat(failure).isInstanceOf(NullPointerException.class);
        assertThat(reportOf(failure))
                .containsPattern(
                        "Customers.nameOf\\(7\\) returned null at .*Reminders.lengthOfName\\(ReportTests.java:\\d+\\)");
    }

    static class Greeting {
        Greeting(Customers customers) {
            int unused = customers.nameOf(1).length();
        }
    }

    @ModuleTest(Greeting.class)
    static class ConstructorCase {
        @Test
        void test() {}
    }

    @Test
    void aFailedStartGetsTheReportToo() {
        Throwable failure = failureOf(ConstructorCase.class);

        assertThat(failure)
                .isInstanceOf(IllegalStateException.class)
                .hasRootCauseInstanceOf(NullPointerException.class)
                .hasMessageContainingAll("Greeting", "NullPointerException");
        assertThat(reportOf(failure)).contains("Customers.nameOf(1) returned null", "@BeforeStart");
        assertThat(failure.getStackTrace())
                .as("frames between the message and the report")
                .hasSize(1);
    }

    static class ForgottenFlushCase extends Base {
        @Test
        void test() {
            IntStream.range(0, 11).forEach(i -> reminders.remind());
            throw new AssertionError("nothing happened");
        }
    }

    @Test
    void tasksThatNeverRanAreListedAndCutWithACount() {
        assertThat(reportOf(failureOf(ForgottenFlushCase.class)))
                .contains("Tasks that never ran", "flusher.flush()", "Reminders.remind", "... and 3 more");
    }

    static class DynamicCase extends Base {
        @TestFactory
        DynamicTest test() {
            return dynamicTest("fails", reminders::lengthOfName);
        }
    }

    @Test
    void aDynamicTestGetsTheReport() {
        assertThat(reportOf(failureOf(DynamicCase.class))).contains("Customers.nameOf(7) returned null");
    }

    static class AssumptionCase extends Base {
        @Test
        void test() {
            Assumptions.abort("not today");
        }
    }

    @Test
    void anAssumptionStillAborts() {
        Cases.run(AssumptionCase.class)
                .testEvents()
                .assertStatistics(tests -> tests.aborted(1).failed(0));
    }

    static class QuietCase extends Base {
        @Test
        void test() {
            assertThat(reminders).isNotNull();
        }
    }

    @ModuleTest(properties = "module-test.verbose=true")
    static class VerboseCase extends QuietCase {}

    @Test
    void aPassingTestPrintsNothingUnlessVerbose(CapturedOutput output) {
        // The JVM's notes on Mockito's agent come with the first mock.
        Cases.pass(QuietCase.class);
        int before = output.length();

        Cases.pass(QuietCase.class);
        assertThat(output.toString().substring(before)).isEmpty();

        Cases.pass(VerboseCase.class);
        assertThat(output).contains("The slice of VerboseCase", "Customers, for Desk, Reminders");
    }

    @Nested
    @ModuleTest({Reminders.class, Desk.class})
    class Diagram {
        @Test
        void drawsWhoNeedsWhomAndEscapesNames(@Autowired ModuleSlice slice) {
            assertThat(slice.diagram()).isEqualTo("""
                    flowchart LR
                        n0(["Store#60;String#62; 'a#34;#93;#60;b#62;#32;end' (mock)"]):::standIn
                        n1(["Customers (mock)"]):::standIn
                        n2["Desk"]
                        n3["Reminders"]
                        n2 --> n3
                        n2 -.-> n1
                        n3 -.-> n1
                        n3 -.-> n0
                        classDef standIn stroke-dasharray: 4 3
                    """);
        }
    }
}
