package io.moduletest.wiring;

import io.moduletest.Missing;
import io.moduletest.beans.BeanCandidates;
import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.ModuleBean;
import io.moduletest.beans.TestedApplication;
import io.moduletest.mocks.SliceMocks;
import io.moduletest.modules.ModuleCompleter;
import io.moduletest.setup.ModuleSpec;
import io.moduletest.time.spring.SliceTime;
import java.lang.reflect.Constructor;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * Decides what stands in for each dependency that the slice lacks. It reads the definitions and changes nothing.
 *
 * <p>Points that are to share a stand-in get the same {@link MockKey}: their generic type and qualifiers, and their name too
 * if one bean asks for the type twice. Each key then gets the first that applies of a real bean that Spring would overlook,
 * infrastructure, a fake and a mock. The order of the beans has no say.
 */
@API(status = API.Status.INTERNAL)
public final class MockPlanner {

    private final DefaultListableBeanFactory beans;

    private final ModuleSpec spec;

    private final List<ModuleBean> moduleBeans;

    private final Set<String> takenNames = new HashSet<>();

    public MockPlanner(DefaultListableBeanFactory beans, ModuleSpec spec, TestedApplication application) {
        this.beans = beans;
        this.spec = spec;
        this.moduleBeans = ModuleBean.in(beans, application);
    }

    public MockPlan plan(List<DependencyPoint> ofTest, OptionalPoints optionalPoints) {
        List<DependencyPoint> missing = new ArrayList<>();
        List<DependencyPoint> optional = new ArrayList<>();
        Set<MockKey> named = new HashSet<>();
        Map<MockPlan.Site, MockKey> pinned = new HashMap<>();
        Map<String, List<String>> prerequisites = new TreeMap<>();
        for (ModuleBean bean : moduleBeans) {
            // A bean override has put its instance in the place of this one.
            if (beans.containsSingleton(bean.name())) {
                continue;
            }
            for (DependencyPoint dependency : bean.dependencies()) {
                if (dependency.need() != DependencyPoint.Need.REQUIRED) {
                    optional.add(dependency);
                } else if (!isProvided(dependency)
                        && !mayBeArgument(dependency, bean)
                        && BeanCandidates.of(dependency, bean, beans).isEmpty()) {
                    missing.add(dependency);
                    boolean overruled = !BeanCandidates.of(dependency, beans).isEmpty();
                    if (overruled) {
                        pinned.put(
                                new MockPlan.Site(
                                        bean.name(), dependency.descriptor().getMember(), dependency.name()),
                                MockKey.named(dependency));
                    }
                    if (overruled
                            || dependency.qualifier() != null
                            || bean.dependencies().stream().anyMatch(dependency::isTwinOf)) {
                        named.add(MockKey.named(dependency));
                    }
                }
            }
            for (String name : Objects.requireNonNullElse(bean.definition().getDependsOn(), new String[0])) {
                if (!beans.containsBean(name)) {
                    prerequisites
                            .computeIfAbsent(name, unused -> new ArrayList<>())
                            .add(bean.name());
                }
            }
        }
        Map<MockKey, List<DependencyPoint>> needs = new HashMap<>();
        for (DependencyPoint dependency : missing) {
            MockKey key =
                    named.contains(MockKey.named(dependency)) ? MockKey.named(dependency) : MockKey.unnamed(dependency);
            needs.computeIfAbsent(key, unused -> new ArrayList<>()).add(dependency);
        }
        addWhatTheTestInjects(ofTest, optional, needs);
        addOptional(optional.stream().filter(optionalPoints::areFilled).toList(), needs);
        Map<MockKey, StandIn> standIns = new LinkedHashMap<>();
        needs.keySet().stream()
                .sorted(MockKey.ORDER)
                .forEach(key -> standIns.put(key, standIn(key, Objects.requireNonNull(needs.get(key)))));
        return new MockPlan(
                Collections.unmodifiableMap(standIns), pinned, prerequisites, List.of(beans.getBeanDefinitionNames()));
    }

    private void addOptional(List<DependencyPoint> points, Map<MockKey, List<DependencyPoint>> needs) {
        Set<MockKey> required = Set.copyOf(needs.keySet());
        for (DependencyPoint point : points) {
            boolean served = required.stream()
                    .anyMatch(key -> new StandIn(
                                    key,
                                    StandIn.Kind.MOCK,
                                    key.preferredName(),
                                    key.type().raw(),
                                    List.of())
                            .fits(point));
            if (!served
                    && !required.contains(MockKey.unnamed(point))
                    && !isProvided(point)
                    && BeanCandidates.of(point, beans).isEmpty()) {
                needs.computeIfAbsent(MockKey.unnamed(point), unused -> new ArrayList<>())
                        .add(point);
            }
        }
    }

    /** The caller of {@code getObject(...)} passes a prototype its values. If none does, the refusal comes then. */
    private static boolean mayBeArgument(DependencyPoint dependency, ModuleBean bean) {
        Member member = dependency.descriptor().getMember();
        return bean.definition().isPrototype()
                && (member instanceof Constructor || member.equals(bean.beanMethod()))
                && SliceMocks.whyNotMockable(dependency.type().raw()) != null;
    }

    private boolean isProvided(DependencyPoint dependency) {
        return beans instanceof SliceBeanFactory slice
                && slice.provides(dependency.type().raw());
    }

    /** Only the exact type that an optional point asks for: a subtype may be a subject whose module was forgotten. */
    private void addWhatTheTestInjects(
            List<DependencyPoint> ofTest, List<DependencyPoint> optional, Map<MockKey, List<DependencyPoint>> needs) {
        Set<MockKey> required = Set.copyOf(needs.keySet());
        for (DependencyPoint injected : ofTest) {
            List<DependencyPoint> asking = optional.stream()
                    .filter(point -> point.type().equals(injected.type()))
                    .toList();
            boolean served = required.stream()
                    .anyMatch(key -> key.type().equals(injected.type())
                            && (!injected.isQualified() || key.equals(MockKey.unnamed(injected))));
            if (injected.need() != DependencyPoint.Need.REQUIRED
                    || asking.isEmpty()
                    || served
                    || isProvided(injected)
                    || !BeanCandidates.of(injected, beans).isEmpty()) {
                continue;
            }
            // Two fields of one type are two elements of a collection.
            boolean twin = injected.descriptor().getField() != null
                    && ofTest.stream()
                            .anyMatch(other -> other.descriptor().getField() != null && injected.isTwinOf(other));
            MockKey key = twin ? MockKey.named(injected) : MockKey.unnamed(injected);
            if (!twin && !injected.isQualified() && asking.stream().allMatch(DependencyPoint::isQualified)) {
                key = asking.stream()
                        .map(MockKey::unnamed)
                        .min(Comparator.<MockKey, Boolean>comparing(
                                        own -> !injected.name().equals(own.name()))
                                .thenComparing(MockKey.ORDER))
                        .orElseThrow();
            }
            needs.putIfAbsent(key, asking);
        }
    }

    StandIn standIn(MockKey key, List<DependencyPoint> needs) {
        Class<?> type = key.type().raw();
        boolean listed = spec.mock().contains(type);
        ModuleBean disguised = listed ? null : disguisedBean(key);
        if (disguised != null) {
            return new StandIn(key, StandIn.Kind.BEAN, disguised.name(), disguised.instanceType(), needs);
        }
        if (!listed && ModuleCompleter.isAlwaysReal(type)) {
            String bean = SliceTime.supplies(type) ? null : anyBeanOf(type);
            return new StandIn(
                    key,
                    bean == null ? StandIn.Kind.SUPPLIED : StandIn.Kind.BEAN,
                    bean == null ? key.preferredName() : bean,
                    type,
                    needs);
        }
        List<ModuleBean> fakes = fakesFor(key, needs);
        if (fakes.size() == 1) {
            return new StandIn(
                    key, StandIn.Kind.FAKE, fakes.get(0).name(), fakes.get(0).instanceType(), needs);
        }
        if (fakes.size() > 1) {
            return new StandIn(
                    key,
                    StandIn.Kind.AMBIGUOUS,
                    fakes.stream().map(ModuleBean::name).sorted().collect(Collectors.joining(", ")),
                    type,
                    needs);
        }
        if (!listed && spec.missing() == Missing.FAIL) {
            return new StandIn(key, StandIn.Kind.FORBIDDEN, key.preferredName(), type, needs);
        }
        boolean mockable = SliceMocks.whyNotMockable(type) == null;
        return new StandIn(
                key,
                mockable ? StandIn.Kind.MOCK : StandIn.Kind.UNMOCKABLE,
                freeName(key, name -> beans.containsBean(name) || !takenNames.add(name)),
                type,
                needs);
    }

    /** A bean whose method declares a supertype: Spring would see its class only if it happened to exist already. */
    private @Nullable ModuleBean disguisedBean(MockKey key) {
        List<ModuleBean> fitting = moduleBeans.stream()
                .filter(bean -> !bean.isFake()
                        && !key.type().raw().isAssignableFrom(bean.type())
                        && key.type().raw().isAssignableFrom(bean.instanceType()))
                .filter(bean -> key.qualifiers().isEmpty()
                        && (key.name() == null || key.name().equals(bean.name())))
                .filter(bean -> key.type().resolvable().isAssignableFrom(bean.instanceType()))
                .toList();
        return fitting.size() == 1 ? fitting.get(0) : null;
    }

    private @Nullable String anyBeanOf(Class<?> type) {
        return Arrays.stream(beans.getBeanNamesForType(type, true, false))
                .filter(beans::containsBeanDefinition)
                .min(Comparator.<String, Boolean>comparing(name -> !BeanCandidates.isPrimary(name, beans))
                        .thenComparing(Comparator.naturalOrder()))
                .orElse(null);
    }

    private List<ModuleBean> fakesFor(MockKey key, List<DependencyPoint> needs) {
        List<ModuleBean> fakes = moduleBeans.stream()
                .filter(bean -> bean.isFake()
                        && bean.beanMethod() != null
                        && beans.isTypeMatch(bean.name(), key.type().resolvable()))
                .toList();
        List<Predicate<ModuleBean>> preferences = List.of(
                bean -> bean.name().equals(key.name()) || hasQualifiers(bean, key),
                bean -> bean.definition().isPrimary(),
                bean -> needs.stream().anyMatch(need -> need.name().equals(bean.name())),
                bean -> bean.type() == key.type().raw());
        for (Predicate<ModuleBean> preference : preferences) {
            List<ModuleBean> preferred = fakes.stream().filter(preference).toList();
            fakes = preferred.isEmpty() ? fakes : preferred;
        }
        return fakes;
    }

    private static boolean hasQualifiers(ModuleBean bean, MockKey key) {
        Method method = Objects.requireNonNull(bean.beanMethod());
        Qualifier qualifier = method.getAnnotation(Qualifier.class);
        return (qualifier != null && qualifier.value().equals(key.name()))
                || (!key.qualifiers().isEmpty()
                        && List.of(method.getAnnotations()).containsAll(key.qualifiers()));
    }

    static String freeName(MockKey key, Predicate<String> isTaken) {
        String name = key.preferredName();
        for (int i = 2; isTaken.test(name); i++) {
            name = key.preferredName() + "#" + i;
        }
        return name;
    }
}
