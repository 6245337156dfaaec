package io.moduletest.integration;

import static io.moduletest.testing.Cases.failureOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.BeforeStart;
import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import io.moduletest.testing.OneTest;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

/** Shapes that are the custom in Kotlin. */
class KotlinStyleTests {

    record Timer(Runnable alarm) {}

    @ModuleTest(Timer.class)
    static class CompanionCase extends OneTest {
        @SuppressWarnings("VariableNameSameAsType") // As the Kotlin compiler writes it.
        static final Companion Companion = new Companion();

        static class Companion {
            @BeforeStart
            void stub(Runnable alarm) {
                alarm.run();
            }
        }
    }

    @Test
    void aBeforeStartMethodThatOnlyTheCompanionHasIsRefused() {
        assertThat(failureOf(CompanionCase.class))
                .hasMessageEndingWith("Companion.stub would never run. Add @JvmStatic.");
    }

    record Row(int unitPrice) {}

    @ModuleTest(value = Timer.class, properties = "spring.jackson.property-naming-strategy=SNAKE_CASE")
    record PlainConstructorCase(JsonMapper json) {
        @Test
        void test() {
            assertThat(json.writeValueAsString(new Row(3))).isEqualTo("{\"unit_price\":3}");
        }
    }

    @Test
    void aConstructorIsAutowiredWhenThatIsTheDefault() {
        Cases.run(Map.of("spring.test.constructor.autowire.mode", "all"), PlainConstructorCase.class)
                .testEvents()
                .assertStatistics(tests -> tests.succeeded(1).failed(0));
    }
}
