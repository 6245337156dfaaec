package io.moduletest.wiring;

import io.moduletest.Missing;
import io.moduletest.beans.BeanCandidates;
import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.ModuleBean;
import io.moduletest.beans.SetupException;
import io.moduletest.beans.TestedApplication;
import io.moduletest.modules.BeanLookUps;
import io.moduletest.modules.ListedMocks;
import io.moduletest.modules.ModuleCompleter;
import io.moduletest.setup.TestClassSetup;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * Chooses the stand-in for a point that Spring is resolving and has no bean for. A module's required point always gets one.
 * An optional point gets one only if it exists anyway. The test gets only what its modules ask for, so that a forgotten
 * module cannot turn its subject into a mock.
 */
@API(status = API.Status.INTERNAL)
public final class StandInResolver {

    private final StandInRegistry standIns;

    private final DefaultListableBeanFactory beans;

    private final TestClassSetup test;

    private final Function<DependencyPoint, SetupException> notInTheSlice;

    public StandInResolver(
            StandInRegistry standIns,
            DefaultListableBeanFactory beans,
            TestClassSetup test,
            Function<DependencyPoint, SetupException> notInTheSlice) {
        this.standIns = standIns;
        this.beans = beans;
        this.test = test;
        this.notInTheSlice = notInTheSlice;
    }

    public StandInRegistry standIns() {
        return standIns;
    }

    /** The interfaces among the modules, such as repositories, whose beans a library makes. */
    public List<Class<?>> derivedModules() {
        return test.spec().derivedModules();
    }

    TestedApplication application() {
        return test.application();
    }

    /** Whether a mock of a point's type has its name, or goes to a point that has. */
    public boolean isAskedForByName(DependencyPoint point) {
        return standIns.fitting(point).stream()
                .anyMatch(standIn -> point.isQualified()
                        || standIn.name().equals(point.name())
                        || standIn.needs().stream().anyMatch(need -> need.name().equals(point.name())));
    }

    /** The slice's mock for a {@code @Mock} field, or null if the slice would not mock its type. */
    public @Nullable Object mockFor(DependencyPoint field) {
        List<String> candidates = BeanCandidates.narrow(BeanCandidates.of(field, beans), field, beans);
        StandIn own = candidates.isEmpty() ? standIns.own(field) : standIns.named(field);
        if (own == null && !candidates.isEmpty()) {
            return candidates.size() == 1 && standIns.isMock(candidates.get(0))
                    ? beans.getBean(candidates.get(0))
                    : null;
        }
        if (own == null) {
            List<StandIn> best = best(field).stream()
                    .filter(standIn -> standIn.type() == field.type().raw())
                    .toList();
            if (best.size() > 1) {
                throw WiringErrors.ambiguous(
                        field.type().toString(),
                        field.place(),
                        best.stream().map(StandIn::name).toList());
            }
            own = !best.isEmpty()
                    ? best.get(0)
                    : standIns.isAnswered(field.type())
                            ? standIns.mockOf(field.type())
                            : standIns.providers()
                                    .filter(point -> point.type().equals(field.type())
                                            && test.spec().missing() != Missing.FAIL)
                                    .findFirst()
                                    .map(standIns::addLate)
                                    .orElse(null);
        }
        return own != null && own.kind() == StandIn.Kind.MOCK
                ? standIns.instanceOf(own)
                : mockBesideContainer(field.descriptor());
    }

    boolean isTest(DependencyDescriptor point) {
        return test.classes().all().contains(point.getMember().getDeclaringClass());
    }

    boolean isFramework(DependencyDescriptor point) {
        return test.application()
                .isFramework(point.getMember().getDeclaringClass().getName());
    }

    /** The mock that the test has listed in place of something that the container supplies. */
    @Nullable
    Object mockBesideContainer(DependencyDescriptor point) {
        Set<Class<?>> listed = test.spec().mock();
        if (listed.isEmpty() || !listed.contains(point.getDependencyType()) || isFramework(point)) {
            return null;
        }
        return beans.getSingleton(ListedMocks.nameBesideContainer(point.getDependencyType()));
    }

    /** What a point for one bean gets in place of Spring's candidates, or null to leave it to those. */
    @Nullable
    StandIn choose(@Nullable String beanName, DependencyDescriptor point, Set<String> candidates) {
        if (!candidates.isEmpty() && !isTest(point)) {
            return standIns.pinned(beanName, point);
        }
        DependencyPoint dependency = DependencyPoint.of(
                point,
                DependencyPoint.isRequired(point) ? DependencyPoint.Need.REQUIRED : DependencyPoint.Need.OPTIONAL);
        if (isTest(point)) {
            return chooseForTest(dependency, candidates);
        }
        if (dependency.need() == DependencyPoint.Need.OPTIONAL) {
            return isFramework(point) ? null : chooseForOptional(dependency);
        }
        boolean ofModule = beanName != null
                && beans.containsBeanDefinition(beanName)
                && !beans.getBeanDefinition(beanName).hasAttribute(ModuleBean.INFRASTRUCTURE);
        return ofModule || !isFramework(point) ? standIns.addLate(dependency) : null;
    }

    private @Nullable StandIn chooseForOptional(DependencyPoint dependency) {
        List<StandIn> best = best(dependency);
        return best.size() == 1 ? best.get(0) : null;
    }

    public @Nullable StandIn chooseForTest(DependencyPoint dependency, Collection<String> candidates) {
        if (!candidates.isEmpty()) {
            return candidates.stream().anyMatch(name -> BeanCandidates.isPrimary(name, beans))
                    ? null
                    : standIns.named(dependency);
        }
        // A module whose condition did not match is mocked for the beans that need it, but must not be the test's
        // subject.
        if (standIns.skipped().wouldServe(dependency)) {
            if (dependency.need() == DependencyPoint.Need.REQUIRED) {
                throw notInTheSlice.apply(dependency);
            }
            return null;
        }
        StandIn own = standIns.own(dependency);
        if (own != null) {
            return own;
        }
        List<StandIn> best = best(dependency);
        if (best.size() == 1) {
            return best.get(0);
        }
        if (dependency.need() != DependencyPoint.Need.REQUIRED) {
            return null;
        }
        if (best.size() > 1) {
            throw WiringErrors.ambiguous(
                    dependency.type().toString(),
                    dependency.place(),
                    best.stream().map(StandIn::name).toList());
        }
        if (ModuleCompleter.isAlwaysReal(dependency.type().raw())) {
            return standIns.addLate(dependency);
        }
        if (!dependency.isQualified() && standIns.isAnswered(dependency.type())) {
            return standIns.mockOf(dependency.type());
        }
        return BeanLookUps.missingOutsideBeans(beans, test.application()).stream()
                .filter(point -> point.type().equals(dependency.type())
                        && (!dependency.isQualified() || MockKey.unnamed(point).equals(MockKey.unnamed(dependency))))
                .findFirst()
                .map(standIns::addLate)
                .orElseThrow(() -> notInTheSlice.apply(dependency));
    }

    /** Of those that fit: the point's own, or else the one of its name, or else those of its exact type. */
    public List<StandIn> best(DependencyPoint dependency) {
        List<StandIn> fitting = standIns.fitting(dependency);
        List<Predicate<StandIn>> preferences = List.of(
                standIn -> standIn.key().equals(MockKey.named(dependency)),
                standIn -> standIn.key().equals(MockKey.unnamed(dependency)),
                standIn -> standIn.name().equals(dependency.name()),
                standIn -> standIn.key().type().equals(dependency.type()));
        for (Predicate<StandIn> preference : preferences) {
            List<StandIn> preferred = fitting.stream().filter(preference).toList();
            if (!preferred.isEmpty()) {
                return preferred;
            }
        }
        return fitting;
    }

    /** What joins the real beans in a collection or a stream. */
    List<StandIn> elements(DependencyDescriptor element, Class<?> elementType) {
        DependencyPoint point = DependencyPoint.of(element, DependencyPoint.Need.COLLECTION);
        if (isFramework(element) || (isTest(element) && standIns.skipped().wouldServe(point))) {
            return List.of();
        }
        return standIns.fitting(point).stream()
                .filter(standIn -> elementType.isAssignableFrom(standIn.type())
                        && !FactoryBean.class.isAssignableFrom(standIn.type()))
                .toList();
    }
}
