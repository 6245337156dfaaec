package io.moduletest.wiring;

import io.moduletest.Missing;
import io.moduletest.beans.BeanCandidates;
import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.InjectionPoints;
import io.moduletest.beans.ModuleBean;
import io.moduletest.infrastructure.SliceInfrastructure;
import io.moduletest.mocks.SliceMocks;
import io.moduletest.modules.BeanLookUps;
import io.moduletest.modules.KeptValues;
import io.moduletest.modules.ModuleRules;
import io.moduletest.modules.PropertiesBeans;
import io.moduletest.setup.SliceSetup;
import io.moduletest.support.Integrations;
import io.moduletest.time.spring.SliceTime;
import io.moduletest.values.GenericType;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.ResolvableType;

/** The mocks and other stand-ins of one slice: the plan made real, and what turned out to be needed later. */
@API(status = API.Status.INTERNAL)
public final class StandInRegistry {

    private final SliceSetup setup;

    private final DefaultListableBeanFactory beans;

    private final SliceMocks mocks;

    private final SliceTime time;

    private final Function<DependencyPoint, @Nullable String> lateAdoption;

    // Guarded by this, as are the two that follow.
    private final Map<MockKey, StandIn> standIns;

    private final Set<MockKey> late = new HashSet<>();

    private final Map<MockKey, Object> supplied = new HashMap<>();

    private final Map<String, Object> automatic = new ConcurrentHashMap<>();

    private final Map<String, Object> listed = new ConcurrentHashMap<>();

    private final MockPlan plan;

    private volatile boolean started;

    /** {@code lateAdoption} brings in the fakes for a point, and returns the name of a real bean if it brought one. */
    public StandInRegistry(
            MockPlan plan,
            SliceSetup setup,
            DefaultListableBeanFactory beans,
            SliceMocks mocks,
            SliceTime time,
            Function<DependencyPoint, @Nullable String> lateAdoption) {
        this.plan = plan;
        this.setup = setup;
        this.beans = beans;
        this.mocks = mocks;
        this.time = time;
        this.lateAdoption = lateAdoption;
        this.standIns = new LinkedHashMap<>(plan.standIns());
    }

    public synchronized void createMocks() {
        mocks.setSliceMocks(type -> instanceOf(mockOf(type)));
        MockitoBeans.handTo(mocks, beans, setup.test().application());
        for (String name : beans.getBeanDefinitionNames()) {
            BeanDefinition definition = beans.getBeanDefinition(name);
            if (definition.hasAttribute(ModuleBean.MOCKED) && !beans.containsSingleton(name)) {
                WiringErrors.checkListedIsMockable(
                        definition.getResolvableType().toClass());
                Object mock = mocks.create(definition.getResolvableType(), name);
                listed.put(name, mock);
                beans.registerSingleton(name, mock);
            }
        }
        standIns.values().forEach(this::createIfMock);
        plan.absentPrerequisites()
                .forEach((absent, dependents) -> dependents.forEach(name -> dropPrerequisite(name, absent)));
        Integrations.of(ModuleRules.class).forEach(library -> library.mocksCreated(beans));
    }

    /** The one mock of a type that has no name or qualifier: the one that points get, if any asks for it. */
    synchronized StandIn mockOf(GenericType type) {
        MockKey key = new MockKey(type, null, Set.of());
        StandIn known = standIns.get(key);
        if (known != null && known.kind() != StandIn.Kind.FORBIDDEN) {
            return known;
        }
        for (String name : beans.getBeanNamesForType(type.resolvable(), true, false)) {
            if (!isAutomaticMock(name)
                    && beans.containsSingleton(name)
                    && Mockito.mockingDetails(beans.getSingleton(name)).isMock()) {
                return new StandIn(key, StandIn.Kind.BEAN, name, type.raw(), List.of());
            }
        }
        StandIn standIn = new StandIn(
                key, StandIn.Kind.MOCK, MockPlanner.freeName(key, beans::containsBean), type.raw(), List.of());
        createIfMock(standIn);
        standIns.putIfAbsent(key, standIn);
        late.add(key);
        return standIn;
    }

    /** Whether a declared answer returns the mock of this type. */
    boolean isAnswered(GenericType type) {
        return mocks.answeredTypes().contains(type);
    }

    private void createIfMock(StandIn standIn) {
        if (standIn.kind() == StandIn.Kind.MOCK) {
            // The declared answers know it by the name that was asked for, even if another bean has taken that.
            Object mock = mocks.create(
                    standIn.key().type().resolvable(), standIn.key().preferredName(), standIn.pointNames());
            automatic.put(standIn.name(), mock);
            // The bean factory would call a factory bean, and hand out what it returns.
            if (!(mock instanceof FactoryBean)) {
                beans.registerSingleton(standIn.name(), mock);
            }
        }
    }

    private void dropPrerequisite(String name, String absent) {
        for (BeanDefinition definition : List.of(beans.getBeanDefinition(name), beans.getMergedBeanDefinition(name))) {
            String[] names = Objects.requireNonNullElse(definition.getDependsOn(), new String[0]);
            definition.setDependsOn(
                    Arrays.stream(names).filter(other -> !other.equals(absent)).toArray(String[]::new));
        }
    }

    /** Withdraws what a factory bean turns out to produce, now that it can be asked, and refuses what is still missing. */
    public void settle() {
        boolean hasFactories = false;
        for (String factory :
                all().isEmpty() ? new String[0] : beans.getBeanNamesForType(FactoryBean.class, false, false)) {
            String name = BeanFactoryUtils.transformedBeanName(factory);
            hasFactories = true;
            if (beans.containsBeanDefinition(name) && beans.getType(name, true) == null) {
                // Spring would leave its type unknown until its configuration class happened to exist.
                beans.getBean(factory);
            }
        }
        for (StandIn standIn : hasFactories ? all() : List.<StandIn>of()) {
            if (standIn.needs().isEmpty()) {
                continue;
            }
            DependencyDescriptor point = standIn.needs().get(0).descriptor();
            if (Arrays.stream(beans.getBeanNamesForType(standIn.key().type().raw()))
                    .anyMatch(name -> !name.startsWith("&")
                            && beans.isFactoryBean(name)
                            && beans.isAutowireCandidate(name, point.forFallbackMatch()))) {
                withdraw(standIn);
            }
        }
        boolean strict = setup.test().spec().missing() == Missing.FAIL;
        WiringErrors.refuse(all(), strict ? plan.absentPrerequisites() : Map.of());
        listed.forEach((name, mock) -> KeptValues.copyTo(mock, beans.getBeanDefinition(name), beans, mocks));
    }

    private synchronized void withdraw(StandIn standIn) {
        standIns.remove(standIn.key());
        if (standIn.kind() == StandIn.Kind.MOCK) {
            automatic.remove(standIn.name());
            beans.destroySingleton(standIn.name());
        }
    }

    /** The types that get a mock if their {@code ObjectProvider} is asked for one, or a constraint is checked. */
    public List<ResolvableType> mockedOnDemand() {
        return Stream.concat(
                        providers(),
                        BeanLookUps.missingOutsideBeans(beans, setup.test().application()).stream())
                .map(point -> point.type().resolvable())
                .toList();
    }

    /** The modules' {@code ObjectProvider} points that have no bean. */
    Stream<DependencyPoint> providers() {
        return ModuleBean.in(beans, setup.test().application()).stream()
                .flatMap(bean -> bean.dependencies().stream())
                .filter(point -> point.descriptor().getDeclaredType() == ObjectProvider.class
                        && BeanCandidates.of(point, beans).isEmpty());
    }

    public SkippedModules skipped() {
        return new SkippedModules(setup.test().spec(), beans);
    }

    public void markStarted() {
        started = true;
    }

    public synchronized List<StandIn> all() {
        return List.copyOf(standIns.values());
    }

    synchronized @Nullable StandIn pinned(@Nullable String beanName, DependencyDescriptor point) {
        if (beanName == null || plan.pinned().isEmpty()) {
            return null;
        }
        return standIns.get(
                plan.pinned().get(new MockPlan.Site(beanName, point.getMember(), DependencyPoint.nameOf(point))));
    }

    public synchronized @Nullable StandIn named(DependencyPoint dependency) {
        return standIns.get(MockKey.named(dependency));
    }

    public synchronized @Nullable StandIn own(DependencyPoint dependency) {
        StandIn named = named(dependency);
        return named != null ? named : standIns.get(MockKey.unnamed(dependency));
    }

    /** One that was found late stays out while the context starts, or the order of the beans would matter. */
    public synchronized List<StandIn> fitting(DependencyPoint dependency) {
        Set<String> names = new HashSet<>();
        return standIns.values().stream()
                .filter(standIn -> (started || !late.contains(standIn.key()))
                        && standIn.fits(dependency)
                        && names.add(standIn.name()))
                .toList();
    }

    /** For a required point that no definition showed. */
    synchronized StandIn addLate(DependencyPoint dependency) {
        StandIn known = own(dependency);
        if (known != null) {
            return known;
        }
        Member member = dependency.descriptor().getMember();
        List<DependencyPoint> siblings = new ArrayList<>(InjectionPoints.ofMembers(member.getDeclaringClass()));
        if (member instanceof Executable executable) {
            siblings.addAll(InjectionPoints.ofParameters(executable));
        }
        MockKey key = siblings.stream().anyMatch(dependency::isTwinOf)
                ? MockKey.named(dependency)
                : MockKey.unnamed(dependency);
        String real = lateAdoption.apply(dependency);
        StandIn standIn = real != null
                ? new StandIn(key, StandIn.Kind.BEAN, real, key.type().raw(), List.of(dependency))
                : new MockPlanner(beans, setup.test().spec(), setup.test().application())
                        .standIn(key, List.of(dependency));
        WiringErrors.refuse(List.of(standIn), Map.of());
        createIfMock(standIn);
        standIns.put(key, standIn);
        late.add(key);
        return standIn;
    }

    Object instanceOf(StandIn standIn) {
        if (standIn.kind().isRefusal()) {
            WiringErrors.refuse(all(), Map.of());
        }
        return switch (standIn.kind()) {
            case MOCK -> Objects.requireNonNull(automatic.get(standIn.name()));
            case SUPPLIED -> supply(standIn);
            default -> beans.getBean(standIn.name());
        };
    }

    private Object supply(StandIn standIn) {
        Class<?> type = standIn.type();
        if (skipped().contains(type)) {
            throw WiringErrors.notInTheSlice(standIn.needs().get(0), skipped(), null);
        }
        if (PropertiesBeans.isProperties(type)) {
            return beans.getBeanProvider(type).stream()
                    .<Object>map(bean -> bean)
                    .findFirst()
                    .orElseGet(() -> PropertiesBeans.createLate(type, beans));
        }
        if (SliceInfrastructure.isBuilder(type)) {
            return createInfrastructure(type);
        }
        synchronized (this) {
            return supplied.computeIfAbsent(
                    standIn.key(),
                    key -> SliceTime.supplies(type) ? time.supply(type, standIn.name()) : createInfrastructure(type));
        }
    }

    private Object createInfrastructure(Class<?> type) {
        Object created = SliceInfrastructure.create(type, beans);
        Customizers.apply(created, beans);
        return created;
    }

    boolean isAutomaticMock(String beanName) {
        return automatic.containsKey(beanName);
    }

    boolean isMock(String beanName) {
        return automatic.containsKey(beanName) || listed.containsKey(beanName);
    }

    public Map<String, Object> mocks() {
        Map<String, Object> all = new TreeMap<>(automatic);
        all.putAll(listed);
        return all;
    }
}
