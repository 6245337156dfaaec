package io.moduletest.wiring;

import io.moduletest.beans.BeanCandidates;
import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.ModuleBean;
import io.moduletest.beans.SetupException;
import io.moduletest.modules.BeanLookUps;
import io.moduletest.modules.ListedMocks;
import io.moduletest.modules.ModuleCompleter;
import io.moduletest.setup.TestClassSetup;
import java.util.Arrays;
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
        if (dependency.need() == DependencyPoint.Need.REQUIRED && isOfSkippedModule(dependency)) {
            throw notInTheSlice.apply(dependency);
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
        return BeanLookUps.missingOutsideBeans(beans, test.application()).stream()
                .filter(point -> point.type().equals(dependency.type())
                        && (!dependency.isQualified() || MockKey.unnamed(point).equals(MockKey.unnamed(dependency))))
                .findFirst()
                .map(standIns::addLate)
                .orElseThrow(() -> notInTheSlice.apply(dependency));
    }

    /** A module whose condition did not match is mocked for the beans that need it, but must not be the test's subject. */
    private boolean isOfSkippedModule(DependencyPoint dependency) {
        Class<?> type = dependency.type().raw();
        return !test.spec().mock().contains(type)
                && !ModuleCompleter.isAlwaysReal(type)
                && test.spec().modulesDefining(dependency).anyMatch(this::isSkipped);
    }

    private boolean isSkipped(Class<?> module) {
        return Arrays.stream(beans.getBeanNamesForType(module, true, false)).allMatch(standIns::isAutomaticMock);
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
        if (isFramework(element)) {
            return List.of();
        }
        return standIns.fitting(DependencyPoint.of(element, DependencyPoint.Need.COLLECTION)).stream()
                .filter(standIn -> elementType.isAssignableFrom(standIn.type())
                        && !FactoryBean.class.isAssignableFrom(standIn.type()))
                .toList();
    }
}
