package io.moduletest.wiring;

import io.moduletest.beans.BeanCandidates;
import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.SetupException;
import io.moduletest.infrastructure.SliceInfrastructure;
import io.moduletest.mocks.SliceMocks;
import io.moduletest.values.GenericType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.InjectionPoint;
import org.springframework.beans.factory.NoUniqueBeanDefinitionException;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.PlaceholderResolutionException;

/** Says what could not be injected, who needed it, and what to write. */
@API(status = API.Status.INTERNAL)
public final class WiringErrors {

    private static final String NULL_BEAN = "org.springframework.beans.factory.support.NullBean";

    private WiringErrors() {}

    /** Throws for all the stand-ins that are refusals, if there are any. */
    static void refuse(List<StandIn> standIns, Map<String, List<String>> absentPrerequisites) {
        List<String> problems = new ArrayList<>();
        List<String> forbidden = new ArrayList<>();
        for (StandIn standIn : standIns) {
            switch (standIn.kind()) {
                case FORBIDDEN ->
                    forbidden.add("  " + standIn.needs().get(0).wanted() + "\n" + neededBy(standIn, "    "));
                case UNMOCKABLE -> problems.add(unmockable(standIn));
                case AMBIGUOUS ->
                    problems.add("""
                        Several fakes could stand in for %s: %s.
                        %s
                        Mark one of them @Primary, or name one after the point that should get it.""".formatted(standIn.key().type(), standIn.name(), neededBy(standIn, "  ")));
                default -> {}
            }
        }
        absentPrerequisites.forEach((name, beans) -> forbidden.add(
                "  The bean '%s'\n    Needed by: @DependsOn of '%s'".formatted(name, String.join("', '", beans))));
        if (!forbidden.isEmpty()) {
            problems.add(0, """
                    The modules need what they do not define, and the test has missing = FAIL:
                    %s
                    Add the class that defines each to @ModuleTest, or list its type in 'mock'.""".formatted(String.join("\n", forbidden)));
        }
        if (!problems.isEmpty()) {
            throw new SetupException(String.join("\n\n", problems));
        }
    }

    private static String neededBy(StandIn standIn, String indent) {
        return standIn.needs().stream()
                .map(DependencyPoint::place)
                .distinct()
                .sorted()
                .map(place -> indent + "Needed by: " + place)
                .collect(Collectors.joining("\n"));
    }

    private static String unmockable(StandIn standIn) {
        Class<?> type = standIn.type();
        return "Cannot mock %s: %s.\n%s\n%s"
                .formatted(
                        standIn.needs().get(0).wanted(),
                        SliceMocks.whyNotMockable(type),
                        neededBy(standIn, "  "),
                        insteadOfMocking(type));
    }

    private static String insteadOfMocking(Class<?> type) {
        List<String> subtypes = mockableSubtypes(type).map(Class::getSimpleName).toList();
        if (!subtypes.isEmpty()) {
            return "Add the class that defines it to @ModuleTest, or list one of %s in 'mock'."
                    .formatted(String.join(", ", subtypes));
        }
        return "Add the class that defines it to @ModuleTest, or define it as a @Bean in a @TestConfiguration."
                + (BeanUtils.isSimpleValueType(type) ? " If it is a property, it needs @Value." : "");
    }

    private static Stream<Class<?>> mockableSubtypes(Class<?> type) {
        return !type.isSealed() || type.isEnum()
                ? Stream.empty()
                : Arrays.stream(type.getPermittedSubclasses())
                        .flatMap(subtype -> SliceMocks.whyNotMockable(subtype) == null
                                ? Stream.of(subtype)
                                : mockableSubtypes(subtype));
    }

    static void checkListedIsMockable(Class<?> type) {
        String reason = SliceMocks.whyNotMockable(type);
        if (reason != null) {
            throw new SetupException("Cannot mock %s: %s.\n  Needed by: 'mock' of @ModuleTest\n%s"
                    .formatted(type.getSimpleName(), reason, insteadOfMocking(type)));
        }
    }

    static SetupException ambiguous(NoUniqueBeanDefinitionException failure, InjectionPoint point) {
        ResolvableType type = failure.getResolvableType();
        return ambiguous(
                type == null
                        ? point.getDeclaredType().getSimpleName()
                        : GenericType.of(type).toString(),
                DependencyPoint.placeOf(point),
                Objects.requireNonNullElse(failure.getBeanNamesFound(), List.of()));
    }

    static SetupException ambiguous(String type, String place, Collection<String> candidates) {
        List<String> names = candidates.stream().sorted().toList();
        return new SetupException("""
                Cannot choose a %s: the slice has %s.
                  Needed by: %s
                Give the point one of these names, or add a qualifier such as @Qualifier("%s").""".formatted(
                        type,
                        names.stream().collect(Collectors.joining("', '", "'", "'")),
                        place,
                        names.isEmpty() ? "name" : names.get(0)));
    }

    static SetupException missingProperty(PlaceholderResolutionException failure, String place) {
        String name = failure.getPlaceholder();
        if (!String.valueOf(failure.getMessage()).startsWith("Could not resolve")) {
            return new SetupException("%s.\n  Needed by: %s".formatted(failure.getMessage(), place), failure);
        }
        return new SetupException("""
                The property '%s' has no value.
                  Needed by: %s
                Set it in application-test.yml, or with @ModuleTest(properties = "%s=...").""".formatted(name, place, name));
    }

    /** Spring says that there is no such bean when its {@code @Bean} method has returned null. */
    static void checkNoBeanIsNull(DependencyDescriptor point, DefaultListableBeanFactory beans) {
        for (String name : BeanCandidates.of(DependencyPoint.of(point), beans)) {
            Object instance = beans.containsSingleton(name) ? beans.getSingleton(name) : null;
            if (instance != null && instance.getClass().getName().equals(NULL_BEAN)) {
                throw new SetupException("""
                        The bean '%s' is null: its @Bean method may have passed on what an unstubbed mock returned.
                          Needed by: %s
                        Stub that call in a @BeforeStart method or in application-test.yml, or add mock = %s.class.""".formatted(
                                name,
                                DependencyPoint.placeOf(point),
                                DependencyPoint.of(point).type().raw().getSimpleName()));
            }
        }
    }

    static SetupException noElements(DependencyPoint dependency) {
        return new SetupException("""
                The slice has no %s to put in the collection.
                  Needed by: %s
                Add the classes that define them to @ModuleTest. If none is fine, write @Autowired(required = false).""".formatted(dependency.wanted(), dependency.place()));
    }

    /** {@code definedBy} is the application's class that defines the type, if one was found. */
    public static SetupException notInTheSlice(
            DependencyPoint dependency, SkippedModules skipped, @Nullable String definedBy) {
        Class<?> type = dependency.type().raw();
        String advice = SliceInfrastructure.adviceFor(type);
        String fix = advice != null ? advice : skipped.explain(dependency);
        if (fix == null) {
            String module = definedBy == null
                    ? "the class that defines it"
                    : definedBy.substring(definedBy.lastIndexOf('.') + 1).replace('$', '.') + ".class";
            fix = "Add %s to @ModuleTest. If you want a mock, add mock = %s.class."
                    .formatted(module, type.getSimpleName());
        }
        return new SetupException("""
                Cannot inject %s: no module of this test defines it or asks for it.
                  Needed by: %s
                  Modules: %s
                %s""".formatted(
                        dependency.wanted(), dependency.place(), skipped.spec().describeModules(), fix));
    }
}
