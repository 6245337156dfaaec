package io.moduletest.wiring;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import io.moduletest.testing.OneTest;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Profile;

/** A named module whose condition does not match reaches no test, unless the test says so. */
class SwitchedOffTests {

    @Profile("!test")
    static class Sweeper {
        @Bean
        @Profile("night")
        Duration pause() {
            return Duration.ZERO;
        }
    }

    @Profile({"prod & eu", "staging"})
    static class Billing {}

    @ConditionalOnBooleanProperty("audit.on")
    @ConditionalOnProperty(
            prefix = "audit",
            name = {"mode", "level"},
            havingValue = "full")
    static class Audit {}

    @ConfigurationProperties("registry")
    @ConditionalOnProperty("registry.enabled")
    static class Registry {}

    record Client(Registry registry) {}

    record Office(Billing billing) {}

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        NegatedCase    | It needs profiles that match '!test', and [test] are active. To load it as it is, add unconditional = true
        ProfileCase    | It needs the profile 'staging': add @ActiveProfiles("staging").
        PropertiesCase | add properties = "audit.on=true", and the property 'audit.level': add properties = "audit.level=full".
        BoundCase      | add properties = "registry.enabled=true"
        BoundForABeanCase | add properties = "registry.enabled=true"
        MethodCase     | but pause()'s @Profile or @Conditional does not match. It needs the profile 'night'
        """)
    void theMessageSaysWhatWouldSwitchItOn(String test, String message) throws Exception {
        assertThat(Cases.failureOf(Class.forName(getClass().getName() + "$" + test)))
                .hasMessageContaining(message);
    }

    @ModuleTest(Sweeper.class)
    static class NegatedCase extends OneTest {
        @Autowired
        Sweeper sweeper;
    }

    @ModuleTest({Billing.class, Office.class})
    static class ProfileCase extends OneTest {
        @Autowired
        Billing billing;
    }

    @ModuleTest(modules = Audit.class, properties = "audit.mode=full")
    static class PropertiesCase extends OneTest {
        @Autowired
        Audit audit;
    }

    @ModuleTest(Registry.class)
    static class BoundCase extends OneTest {
        @Autowired
        Registry registry;
    }

    @ModuleTest({Registry.class, Client.class})
    static class BoundForABeanCase extends OneTest {}

    @ModuleTest(modules = Sweeper.class, unconditional = true)
    static class MethodCase extends OneTest {
        @Autowired
        Duration pause;
    }

    @Nested
    @ModuleTest({Billing.class, Office.class})
    class WhereABeanNeedsIt {
        @Test
        void theTestDoesNotGetItsMock(@Autowired Optional<Billing> optional, @Autowired ObjectProvider<Billing> all) {
            assertThat(optional).isEmpty();
            assertThat(all.stream()).isEmpty();
        }

        @Test
        void theReportSaysSo(@Autowired ModuleSlice slice) {
            assertThat(slice.report()).containsSubsequence("switched off", "Billing", "'staging'");
        }
    }

    @Nested
    @ModuleTest(
            modules = {Sweeper.class, Audit.class, Registry.class},
            unconditional = true)
    class Unconditional {
        @RepeatedTest(2)
        void loadsTheNamedClassesButNotTheirConditionalMethods(@Autowired ModuleSlice slice) {
            assertThat(slice.realBeans().values())
                    .hasExactlyElementsOfTypes(Audit.class, Registry.class, Sweeper.class);
        }
    }
}
