package io.moduletest.redirect;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import io.moduletest.testing.ColdJvm;
import io.moduletest.time.Flusher;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Autowired;

class NoAgentTests {

    @Test
    void aJvmThatRefusesAgentsIsToldWhatToAdd(@TempDir Path folder) throws Exception {
        assertThat(ColdJvm.run(folder, Main.class, "-XX:+DisableAttachMechanism")
                        .output())
                .contains("IllegalStateException: module-test needs a Java agent")
                .contains("-javaagent:<path to mockito-core.jar>", "module-test.redirect: false");
    }

    static final class Main {
        public static void main(String[] arguments) {
            System.out.println(Cases.failureOf(DefaultCase.class).toString());
            Cases.pass(NoRedirectCase.class);
        }
    }

    @ModuleTest(Switch.class)
    static class DefaultCase {
        @Test
        void test(@Autowired Switch light, @Autowired Flusher flusher) {
            light.turnOnLater();
            assertThat(light.on).isFalse();

            flusher.flush();

            assertThat(light.on).isTrue();
        }
    }

    @ModuleTest(properties = "module-test.redirect=false")
    static class NoRedirectCase extends DefaultCase {}

    static class Switch {
        final AtomicBoolean on = new AtomicBoolean();

        @Autowired
        Executor executor;

        void turnOnLater() {
            executor.execute(() -> on.set(true));
        }
    }
}
