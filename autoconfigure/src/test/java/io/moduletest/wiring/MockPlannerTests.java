package io.moduletest.wiring;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.Missing;
import io.moduletest.beans.TestedApplication;
import io.moduletest.setup.ModuleSpec;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ContextAnnotationAutowireCandidateResolver;

/** The decision of what is mocked, on definitions alone: no context starts and no bean is made. */
class MockPlannerTests {

    interface Store<T> {}

    interface Mailer {}

    sealed interface Tax permits FlatTax {}

    record FlatTax() implements Tax {}

    record RealMailer() implements Mailer {}

    record Orders(Store<String> names, Store<Integer> counts, Mailer mailer) {}

    record Reminders(Mailer post, Optional<Runnable> hook, List<Thread> threads) {}

    record Relay(
            Mailer inbound,
            Mailer outbound,
            @Qualifier("bulk") Mailer other) {}

    record Invoices(Tax tax, Clock clock) {}

    private static Map<String, StandIn.Kind> plan(Missing missing, Set<Class<?>> listed, Class<?>... modules) {
        DefaultListableBeanFactory beans = new DefaultListableBeanFactory();
        beans.setAutowireCandidateResolver(new ContextAnnotationAutowireCandidateResolver());
        for (Class<?> module : modules) {
            beans.registerBeanDefinition(module.getSimpleName(), new RootBeanDefinition(module));
        }
        ModuleSpec spec = new ModuleSpec(
                Set.of(modules), Set.of(), Set.of(), listed, missing, false, false, List.of(), List.of());
        Set<String> packages = Set.of(MockPlannerTests.class.getPackageName());

        MockPlan plan = new MockPlanner(beans, spec, new TestedApplication(List.of(), packages, packages))
                .plan(List.of(), new OptionalPoints(spec, false));

        assertThat(beans.getSingletonNames()).isEmpty();
        return plan.standIns().values().stream().collect(Collectors.toMap(StandIn::name, StandIn::kind));
    }

    private static Map<String, StandIn.Kind> plan(Class<?>... modules) {
        return plan(Missing.MOCK, Set.of(), modules);
    }

    @Test
    void eachGenericTypeGetsOneMockAndOptionalPointsNone() {
        assertThat(plan(Orders.class, Reminders.class))
                .isEqualTo(Map.of(
                        "store<String>",
                        StandIn.Kind.MOCK,
                        "store<Integer>",
                        StandIn.Kind.MOCK,
                        "mailer",
                        StandIn.Kind.MOCK));
    }

    @Test
    void aRealBeanLeavesNothingToMock() {
        assertThat(plan(Reminders.class, RealMailer.class)).isEmpty();
    }

    @Test
    void twoNamesInOneBeanAndAQualifierEachGetTheirOwn() {
        assertThat(plan(Relay.class)).containsOnlyKeys("inbound", "outbound", "bulk");
    }

    @Test
    void infrastructureIsSuppliedAndASealedTypeRefused() {
        assertThat(plan(Invoices.class))
                .isEqualTo(Map.of("tax", StandIn.Kind.UNMOCKABLE, "clock", StandIn.Kind.SUPPLIED));
    }

    @Test
    void underFailOnlyAListedTypeIsMocked() {
        assertThat(plan(Missing.FAIL, Set.of(Mailer.class), Orders.class))
                .isEqualTo(Map.of(
                        "store<String>",
                        StandIn.Kind.FORBIDDEN,
                        "store<Integer>",
                        StandIn.Kind.FORBIDDEN,
                        "mailer",
                        StandIn.Kind.MOCK));
    }
}
