package io.moduletest.wiring;

import static io.moduletest.testing.Cases.failureOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.BeforeStart;
import io.moduletest.ModuleTest;
import io.moduletest.Preset;
import io.moduletest.testing.OneTest;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Profile;

/** Each mistake in the set-up gets one message: what is wrong, who needed it, and what to write. */
class SetupErrorTests {

    private static void assertMessage(Class<?> failing, String message) {
        assertThat(failureOf(failing)).isInstanceOf(IllegalStateException.class).hasMessage(message);
    }

    sealed interface TaxTable permits FlatTax, BandedTax {}

    record FlatTax() implements TaxTable {}

    static final class BandedTax implements TaxTable {}

    record InvoiceService(TaxTable taxes) {}

    @ModuleTest(InvoiceService.class)
    static class SealedDependencyCase extends OneTest {}

    @Test
    void aSealedInterfaceNamesItsSubtypes() {
        assertMessage(SealedDependencyCase.class, """
                Cannot mock TaxTable: it is a sealed interface.
                  Needed by: InvoiceService, constructor parameter 'taxes'
                Add the class that defines it to @ModuleTest, or list one of FlatTax, BandedTax in 'mock'.""");
    }

    @Nested
    @ModuleTest(value = InvoiceService.class, mock = FlatTax.class)
    class FollowingThatAdvice {
        @Test
        void works(@Autowired InvoiceService service, @Autowired FlatTax taxes) {
            assertThat(service.taxes()).isSameAs(taxes).matches(AutomaticMockTests::isMock);
        }
    }

    record Greeter(String greeting, int times) {}

    @ModuleTest(Greeter.class)
    static class ValueDependencyCase extends OneTest {}

    @Test
    void valuesAreAllNamedAtOnce() {
        assertThat(failureOf(ValueDependencyCase.class))
                .hasMessageContainingAll(
                        "Cannot mock String: ",
                        "Greeter, constructor parameter 'greeting'",
                        "Cannot mock int: ",
                        "'times'",
                        "it needs @Value");
    }

    static class Client {
        @Value("${rates.key}")
        String key;
    }

    @ModuleTest(Client.class)
    static class MissingPropertyCase extends OneTest {}

    @Test
    void aMissingPropertyIsNamed() {
        assertMessage(MissingPropertyCase.class, """
                The property 'rates.key' has no value.
                  Needed by: Client, field 'key'
                Set it in application-test.yml, or with @ModuleTest(properties = "rates.key=...").""");
    }

    interface Channel {}

    record Sender(Channel channel) {}

    @Configuration
    static class TwoChannels {
        @Bean
        Channel sms() {
            return new Channel() {};
        }

        @Bean
        Channel mail() {
            return new Channel() {};
        }
    }

    @ModuleTest({Sender.class, TwoChannels.class})
    static class AmbiguousBeansCase extends OneTest {}

    @ModuleTest(TwoChannels.class)
    static class AmbiguousFieldCase extends OneTest {
        @Autowired
        Channel channel;
    }

    record TwoWays(Channel mail, Channel sms) {}

    @ModuleTest(TwoWays.class)
    static class AmbiguousMocksCase extends OneTest {
        @Autowired
        Channel channel;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            io.moduletest.wiring.SetupErrorTests$AmbiguousBeansCase | Sender, constructor parameter 'channel'
            io.moduletest.wiring.SetupErrorTests$AmbiguousFieldCase | AmbiguousFieldCase, field 'channel'
            io.moduletest.wiring.SetupErrorTests$AmbiguousMocksCase | AmbiguousMocksCase, field 'channel'""")
    void anAmbiguousTypeListsTheNames(Class<?> failing, String place) {
        assertMessage(failing, """
                Cannot choose a Channel: the slice has 'mail', 'sms'.
                  Needed by: %s
                Give the point one of these names, or add a qualifier such as @Qualifier("mail").""".formatted(place));
    }

    @ModuleTest(TwoWays.class)
    static class ForgottenModuleCase extends OneTest {
        @Autowired
        Sender subject;
    }

    @ModuleTest(TwoWays.class)
    static class ForgottenParameterCase {
        @Test
        void test(@Autowired Sender subject) {}
    }

    @Test
    void aForgottenModuleNeverBecomesAMock() {
        assertMessage(ForgottenModuleCase.class, """
                Cannot inject Sender: no module of this test defines it or asks for it.
                  Needed by: ForgottenModuleCase, field 'subject'
                  Modules: TwoWays
                Add the class that defines it to @ModuleTest. If you want a mock, add mock = Sender.class.""");
        assertThat(failureOf(ForgottenParameterCase.class)).hasMessageContaining("Cannot inject Sender: no module");
    }

    record Broadcaster(List<Channel> channels) {}

    static class Fax implements Channel {}

    @ModuleTest(Broadcaster.class)
    static class ForgottenElementCase extends OneTest {
        @Autowired
        Fax subject;
    }

    @Test
    void norDoesItWhenACollectionWouldTakeIt() {
        assertThat(failureOf(ForgottenElementCase.class)).hasMessageStartingWith("Cannot inject Fax");
    }

    @ModuleTest(Broadcaster.class)
    static class EmptyListCase extends OneTest {
        @Autowired
        List<Channel> channels;
    }

    @Test
    void aListInTheTestIsNeverSilentlyEmpty() {
        assertThat(failureOf(EmptyListCase.class))
                .hasMessageStartingWith("The slice has no Channel to put in the collection.");
    }

    @Profile("production")
    static class OnlyInProduction {}

    @ModuleTest(OnlyInProduction.class)
    static class ConditionCase extends OneTest {
        @Autowired
        OnlyInProduction subject;
    }

    @ModuleTest(Channel.class)
    static class InterfaceModuleCase extends OneTest {}

    @ModuleTest(packages = "com.example.libary")
    static class UnknownPackageCase extends OneTest {}

    @ModuleTest(value = Fax.class, mock = String.class)
    static class ListedUnmockableCase extends OneTest {}

    @ModuleTest(Sender.class)
    static class InstanceBeforeStartCase extends OneTest {
        @BeforeStart
        void stub() {}
    }

    @ModuleTest(Sender.class)
    static class RealBeforeStartCase extends OneTest {
        @BeforeStart
        static void stub(Sender sender) {}
    }

    @ModuleTest(Sender.class)
    static class BeforeAllCase extends OneTest {
        @BeforeAll
        static void setUp(@Autowired Sender sender) {}
    }

    @ModuleTest(Sender.class)
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    static class PerClassPresetCase {
        @Test
        @Preset("any")
        void test() {}
    }

    @ModuleTest(Sender.class)
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    static class PerClassNestedCase {
        @Nested
        @ModuleTest(Fax.class)
        class Inner extends OneTest {}
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ConditionCase           | OnlyInProduction is named as a module, but its @Profile or @Conditional does not match
            InterfaceModuleCase     | names Channel, which is an interface and cannot be loaded
            UnknownPackageCase      | names the package 'com.example.libary', which is not on the class path
            ListedUnmockableCase    | Needed by: 'mock' of @ModuleTest
            InstanceBeforeStartCase | InstanceBeforeStartCase.stub runs before the test instance is ready. Make it static.
            RealBeforeStartCase     | Sender is a real bean, and none exists yet when @BeforeStart runs.
            BeforeAllCase           | For @BeforeAll and @AfterAll, add @TestInstance(PER_CLASS).
            PerClassPresetCase      | Move the preset to the class, or remove PER_CLASS.
            PerClassNestedCase      | Inner changes the set-up of PerClassNestedCase""")
    void aWrongAnnotationIsRefused(String failing, String message) throws ClassNotFoundException {
        assertThat(failureOf(Class.forName(getClass().getName() + "$" + failing)))
                .hasMessageContaining(message);
    }
}
