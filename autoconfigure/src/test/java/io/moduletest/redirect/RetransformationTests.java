package io.moduletest.redirect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import io.moduletest.time.Flusher;
import java.time.Instant;
import org.example.loaded.Orders;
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
}
