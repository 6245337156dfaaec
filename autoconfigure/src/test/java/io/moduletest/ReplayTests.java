package io.moduletest;

import static io.moduletest.testing.Cases.pass;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportSelector;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactories;
import org.springframework.test.context.ContextCustomizerFactory;

/** Later tests of a class reuse the definitions that the first one parsed. */
class ReplayTests {

    static class CountsParses implements ImportSelector {

        static final AtomicInteger PARSES = new AtomicInteger();

        @Override
        public String[] selectImports(AnnotationMetadata importing) {
            PARSES.incrementAndGet();
            return new String[0];
        }
    }

    @Import(CountsParses.class)
    static class Counted {}

    static class AddsNoProperties implements ContextCustomizerFactory {
        @Override
        public ContextCustomizer createContextCustomizer(
                Class<?> test, List<ContextConfigurationAttributes> attributes) {
            return (context, configuration) -> TestPropertyValues.empty().applyTo(context);
        }
    }

    @ModuleTest(Counted.class)
    @ContextCustomizerFactories(AddsNoProperties.class)
    static class IdleCustomizerCase {
        @RepeatedTest(3)
        void test() {}
    }

    @Test
    void aCustomizerThatAddsNothingDoesNotMakeEachTestParse() {
        int before = CountsParses.PARSES.get();

        pass(IdleCustomizerCase.class);

        assertThat(CountsParses.PARSES).hasValue(before + 1);
    }
}
