package io.moduletest.redirect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import io.moduletest.time.Flusher;
import java.lang.reflect.RecordComponent;
import java.time.Instant;
import java.util.function.LongSupplier;
import org.example.loaded.Orders;
import org.example.records.Receipts;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

class RetransformationTests {

    @Test
    void classesAreRedirectedHoweverTheyCameToBeLoaded() {
        assertThat(new Orders().stamp("ada")).isBeforeOrEqualTo(Instant.now());

        Cases.pass(LoadedCase.class);
    }

    static class Anchor {}

    @ModuleTest(value = Anchor.class, properties = "module-test.time.packages=org.example.loaded")
    static class LoadedCase {

        @Autowired
        Flusher flusher;

        @Test
        void oneThatWasLoadedBeforeKeepsItsParameterNames() throws Exception {
            assertThat(new Orders().stamp("ada")).isEqualTo(flusher.now());
            assertThat(Orders.class
                            .getMethod("stamp", String.class)
                            .getParameters()[0]
                            .getName())
                    .isEqualTo("customer");
        }

        @Test
        void oneThatMockitoLoadsFromWithinItsTransformerIsNotMissed() {
            assertThat(mock(Orders.Archive.class)).isNotNull();

            assertThat(Orders.placeOrder()).isEqualTo(flusher.now());
        }
    }

    @Test
    void recordsAreRedirectedWhateverTheirComponentsAreAnnotatedWith() {
        assertThat(Receipts.all()).hasSize(4);

        Cases.pass(RecordsCase.class);
    }

    @ModuleTest(value = Anchor.class, properties = "module-test.time.packages=org.example.records")
    static class RecordsCase {
        @Test
        void readVirtualTime(@Autowired Flusher flusher) {
            assertThat(Receipts.all())
                    .extracting(LongSupplier::getAsLong)
                    .containsOnly(flusher.now().toEpochMilli());
        }

        @Test
        void keepWhatReflectionShowsOfThem() {
            RecordComponent[] components = Receipts.Mixed.class.getRecordComponents();

            assertThat(components[0].getGenericSignature()).contains("String");
            assertThat(components[0].getAnnotation(Receipts.Kept.class)).isNotNull();
            assertThat(components[1].getAnnotatedType().getAnnotation(Receipts.KeptOnType.class))
                    .isNotNull();
        }

        @Test
        void surviveAnotherRetransformation(@Autowired Flusher flusher) throws Exception {
            JavaAgent.instrumentation().retransformClasses(Receipts.Mixed.class, Receipts.Visible.class);
            assertThat(mock(Receipts.Visible.class).getAsLong()).isZero();

            readVirtualTime(flusher);
        }
    }
}
