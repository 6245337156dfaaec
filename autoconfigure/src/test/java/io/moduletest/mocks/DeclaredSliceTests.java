package io.moduletest.mocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import io.moduletest.ModuleTest;
import io.moduletest.Preset;
import io.moduletest.testing.Cases;
import io.moduletest.time.Flusher;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

@ModuleTest(
        modules = {DeclaredSliceTests.Kitchen.class, DeclaredSliceTests.Grill.class},
        properties = DeclaredSliceTests.YAML)
class DeclaredSliceTests {

    static final String YAML = "spring.config.import=classpath:mocks/kitchen.yml";

    record Dish(String name) {}

    interface Pantry {
        int amountOf(String item);

        CompletableFuture<Dish> fetch();

        Dish take(String name);

        Dish special();

        <T> T label(Class<T> type);
    }

    interface Oven {
        int degrees();
    }

    interface Thermostat {
        int setting();
    }

    static class KitchenFakes {
        @Bean
        Oven oven(Thermostat thermostat) {
            return () -> thermostat.setting() + 20;
        }

        @Bean
        Runnable unasked() {
            throw new AssertionError("nothing asks for this fake");
        }
    }

    @Component
    static class Kitchen {
        final String name;
        final int saltAtStart;
        final Pantry pantry;
        final Pantry cellar;
        final Oven oven;

        Kitchen(Pantry pantry, Pantry cellar, Oven oven, @Value("${kitchen.name:plain}") String name) {
            this.name = name;
            this.saltAtStart = pantry.amountOf("salt");
            this.pantry = pantry;
            this.cellar = cellar;
            this.oven = oven;
        }
    }

    @Component
    @ConditionalOnProperty("kitchen.grill")
    static class Grill {}

    @Autowired
    Kitchen kitchen;

    @Autowired
    Pantry pantry;

    @Autowired
    Flusher flusher;

    @Autowired
    ApplicationContext context;

    @Test
    void answersAreInForceDuringStartUpAndCanBeVerified() {
        assertThat(kitchen.saltAtStart).isEqualTo(1);
        verify(pantry).amountOf("salt");
        assertThat(context.getBeansOfType(Grill.class)).isEmpty();
    }

    @Test
    void beanIsTheNameUnderWhichTheMockIsAskedFor() {
        assertThat(kitchen.cellar.amountOf("salt")).isEqualTo(100);
    }

    @Test
    void javaOverridesAThrowingEntry() {
        when(pantry.take("soup")).thenReturn(new Dish("soup"));

        assertThat(pantry.take("soup")).isEqualTo(new Dish("soup"));
        assertThatIllegalStateException().isThrownBy(() -> pantry.take("stew")).withMessage("locked");
    }

    @Test
    void waitingForALateAnswerMovesTime() throws Exception {
        Instant start = flusher.now();

        assertThat(pantry.fetch().get()).isEqualTo(new Dish("soup"));
        assertThat(flusher.now()).isEqualTo(start.plusSeconds(5));
    }

    @RepeatedTest(2)
    void fixturesCountFromOneInEachTest(@Autowired Fixtures fixtures) {
        assertThat(fixtures.create("dish", Dish.class)).isEqualTo(new Dish("Dish 1"));
    }

    @Test
    void aFakeStandsInAndHasDependenciesOfItsOwn(@Autowired Thermostat thermostat) {
        when(thermostat.setting()).thenReturn(180);

        assertThat(kitchen.oven.degrees()).isEqualTo(200);
        assertThat(context.containsBean("unasked")).isFalse();
    }

    @Test
    @Preset("grilling")
    void aPresetChangesConditionsConstructorsAndSettings() {
        assertThat(kitchen.name).isEqualTo("grill");
        assertThat(context.getBeansOfType(Grill.class)).hasSize(1);
        assertThat(flusher.now()).isEqualTo("2040-01-01T00:00:00Z");
    }

    @Nested
    @Preset("stocked")
    class WithAPresetOnTheClass {

        @Test
        void itWinsOverTheFile() {
            assertThat(kitchen.saltAtStart).isEqualTo(2);
        }

        @Test
        @Preset("overflowing")
        void theMethodsPresetWinsOverIt() {
            assertThat(kitchen.saltAtStart).isEqualTo(3);
            assertThat(kitchen.name).isEqualTo("stocked");
        }
    }

    @Test
    void aBeanOfTheModuleWinsOverAFake() {
        Cases.pass(RealOvenCase.class);
    }

    @Test
    void aSharedContextGoesBackToTheDeclaredAnswers() {
        Cases.pass(PerClassCase.class);
    }

    @Test
    void aTypoFailsTheTest() {
        assertThat(Cases.failureOf(TypoCase.class))
                .hasMessageStartingWith("typo.yml:4: Pantry has no method 'amontOf'. Did you mean 'amountOf'?");
    }

    @Test
    void aSyntaxErrorIsOursAndNotBoots() {
        assertThat(Cases.failureOf(TabCase.class)).hasMessageStartingWith("tab.yml:2: YAML does not allow a tab here.");
    }

    @Test
    void aPresetForAFakeFailsTheTest() {
        assertThat(Cases.failureOf(UnreachedPresetCase.class))
                .hasMessageStartingWith(
                        "kitchen.yml:21: The preset 'hot' answers for Oven, but this slice has no mock");
    }

    @Test
    void aPresetWaitsForTheMockThatAProviderMayAskFor() {
        Cases.pass(ProviderCase.class);
        assertThat(Cases.failureOf(UnaskedProviderCase.class))
                .hasMessageContaining("The preset 'overflowing' answers for Pantry, but this slice has no mock");
    }

    @Test
    void aSwallowedMisfitFailsTheTest() {
        assertThat(Cases.failureOf(SwallowedMisfitCase.class))
                .hasMessageStartingWith("kitchen.yml:11: 'many' does not fit Integer.");
    }

    @Test
    void aFailureReportsTheUnstubbedNull() {
        assertThat(Cases.failureOf(UnstubbedNullCase.class))
                .isInstanceOf(NullPointerException.class)
                .hasStackTraceContaining("Pantry.special() returned null at " + UnstubbedNullCase.class.getName());
    }

    @ModuleTest(modules = Kitchen.class, properties = YAML)
    abstract static class KitchenBase {
        @Autowired
        Kitchen kitchen;
    }

    @Component
    static class RealOven implements Oven {
        @Override
        public int degrees() {
            return 1;
        }
    }

    @ModuleTest(
            modules = {Kitchen.class, RealOven.class},
            properties = YAML)
    static class RealOvenCase {
        @Test
        void test(@Autowired Kitchen kitchen) {
            assertThat(kitchen.oven).isInstanceOf(RealOven.class);
        }
    }

    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    static class PerClassCase extends KitchenBase {
        @RepeatedTest(2)
        void test() {
            assertThat(kitchen.pantry.amountOf("salt")).isEqualTo(1);
            when(kitchen.pantry.amountOf("salt")).thenReturn(9);
        }
    }

    @ModuleTest(modules = Grill.class, properties = "spring.config.import=classpath:mocks/typo.yml")
    static class TypoCase {
        @Test
        void test() {}
    }

    @ModuleTest(modules = Grill.class, properties = "spring.config.import=classpath:mocks/tab.yml")
    static class TabCase {
        @Test
        void test() {}
    }

    static class UnreachedPresetCase extends KitchenBase {
        @Test
        @Preset("hot")
        void test() {}
    }

    record Caterer(ObjectProvider<Pantry> pantry) {}

    @ModuleTest(modules = Caterer.class, properties = YAML)
    @Preset("overflowing")
    static class ProviderCase {
        @Test
        void test(@Autowired Caterer caterer) {
            assertThat(caterer.pantry().getObject().amountOf("salt")).isEqualTo(3);
        }
    }

    @ModuleTest(modules = Caterer.class, properties = YAML)
    @Preset("overflowing")
    static class UnaskedProviderCase {
        @Test
        void test(@Autowired Caterer caterer) {
            assertThat(caterer.pantry().getIfAvailable()).isNull();
        }
    }

    static class SwallowedMisfitCase extends KitchenBase {
        @Test
        void test() {
            assertThat(catchThrowable(() -> kitchen.pantry.label(Integer.class)))
                    .isNotNull();
        }
    }

    static class UnstubbedNullCase extends KitchenBase {
        @Test
        void test() {
            assertThat(kitchen.pantry.special().name()).isNotNull();
        }
    }
}
