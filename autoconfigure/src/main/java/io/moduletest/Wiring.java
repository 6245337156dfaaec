package io.moduletest;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Chooses among the stand-ins for a point that Spring is resolving. */
final class Wiring {

    private final StandIns standIns;

    private final DefaultListableBeanFactory beans;

    private final TestClassSetup test;

    private final Function<Dependency, Mistake> notInTheSlice;

    Wiring(
            StandIns standIns,
            DefaultListableBeanFactory beans,
            TestClassSetup test,
            Function<Dependency, Mistake> notInTheSlice) {
        this.standIns = standIns;
        this.beans = beans;
        this.test = test;
        this.notInTheSlice = notInTheSlice;
    }

    StandIns standIns() {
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
        Dependency dependency = Dependency.of(
                point, Dependency.isRequired(point) ? Dependency.Need.REQUIRED : Dependency.Need.OPTIONAL);
        if (isTest(point)) {
            return chooseForTest(dependency, candidates);
        }
        if (dependency.need() == Dependency.Need.OPTIONAL) {
            return isFramework(point) ? null : chooseForOptional(dependency);
        }
        boolean ofModule = beanName != null
                && beans.containsBeanDefinition(beanName)
                && !beans.getBeanDefinition(beanName).hasAttribute(ModuleBean.INFRASTRUCTURE);
        return ofModule || !isFramework(point) ? standIns.addLate(dependency) : null;
    }

    private @Nullable StandIn chooseForOptional(Dependency dependency) {
        List<StandIn> best = best(dependency);
        return best.size() == 1 ? best.get(0) : null;
    }

    @Nullable
    StandIn chooseForTest(Dependency dependency, Collection<String> candidates) {
        if (!candidates.isEmpty()) {
            return candidates.stream().anyMatch(name -> Candidates.isPrimary(name, beans))
                    ? null
                    : standIns.named(dependency);
        }
        if (dependency.need() == Dependency.Need.REQUIRED && isOfSkippedModule(dependency)) {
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
        if (dependency.need() != Dependency.Need.REQUIRED) {
            return null;
        }
        if (best.size() > 1) {
            throw WiringErrors.ambiguous(
                    dependency.type().toString(),
                    dependency.place(),
                    best.stream().map(StandIn::name).toList());
        }
        if (Completion.isAlwaysReal(dependency.type().raw())) {
            return standIns.addLate(dependency);
        }
        return ConstraintValidators.missingIn(beans, test.application()).stream()
                .filter(point -> point.type().equals(dependency.type())
                        && (!dependency.isQualified() || MockKey.unnamed(point).equals(MockKey.unnamed(dependency))))
                .findFirst()
                .map(standIns::addLate)
                .orElseThrow(() -> notInTheSlice.apply(dependency));
    }

    /** A module whose condition did not match is mocked for the beans that need it, but must not be the test's subject. */
    private boolean isOfSkippedModule(Dependency dependency) {
        Class<?> type = dependency.type().raw();
        return !test.spec().mock().contains(type)
                && !Completion.isAlwaysReal(type)
                && test.spec().modulesDefining(dependency).anyMatch(this::isSkipped);
    }

    private boolean isSkipped(Class<?> module) {
        return Arrays.stream(beans.getBeanNamesForType(module, true, false)).allMatch(standIns::isAutomaticMock);
    }

    /** Of those that fit: the point's own, or else the one of its name, or else those of its exact type. */
    List<StandIn> best(Dependency dependency) {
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
        return standIns.fitting(Dependency.of(element, Dependency.Need.COLLECTION)).stream()
                .filter(standIn -> elementType.isAssignableFrom(standIn.type())
                        && !FactoryBean.class.isAssignableFrom(standIn.type()))
                .toList();
    }
}
