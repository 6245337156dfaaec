package io.moduletest.modules;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.mockito.ArgumentCaptor;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.web.bind.annotation.RestController;

/** The slice reads every class literal beside a call of {@code create}, whatever it is there for. */
@ModuleTest(ClassLiteralTests.Lamp.class)
class ClassLiteralTests {

    interface Socket {}

    record Lamp(Socket socket) {}

    enum Colour {
        RED(1);

        Colour(int code) {}
    }

    @SuppressWarnings("ClassCanBeStatic") // Its constructor is to have a hidden parameter.
    class Inner {}

    @ConfigurationProperties("lamp")
    record Dimming(int level) {}

    @RestController
    static class Switch {}

    @Test
    void thoseThatAreNotCreatedDoNoHarm(@Autowired ModuleSlice slice) {
        class Local {}

        assertThat(slice.create(Lamp.class))
                .isNotInstanceOfAny(
                        Colour.class,
                        Inner.class,
                        Local.class,
                        Dimming.class,
                        Switch.class,
                        Optional.class,
                        TimeUnit.class,
                        CountDownLatch.class,
                        ArgumentCaptor.class,
                        MockMvc.class,
                        ModuleSlice.class,
                        Lamp[].class);
        assertThat(slice.mocks()).containsOnlyKeys("socket");
    }
}
