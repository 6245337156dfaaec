package io.moduletest.setup;

import io.moduletest.beans.SetupException;
import io.moduletest.beans.TestedApplication;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.core.type.classreading.MetadataReaderFactory;
import org.springframework.test.context.BootstrapUtils;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.util.ClassUtils;

/** What is worked out once for a test class, and dropped when the class has run. */
@API(status = API.Status.INTERNAL)
public final class TestClassSetup {

    private final TestClasses classes;

    private final RunCache cache;

    private final ClassLoader loader = Objects.requireNonNull(ClassUtils.getDefaultClassLoader());

    private final ModuleSpec spec;

    private final TestedApplication application;

    private final TestDependencies dependencies;

    private final Map<List<Object>, Object> shared = new ConcurrentHashMap<>();

    private volatile @Nullable MergedContextConfiguration configuration;

    public TestClassSetup(TestClasses classes, RunCache cache, boolean autowiresConstructors) {

        this.classes = classes;
        this.cache = cache;
        this.spec = ModuleSpec.of(classes);
        this.application = cache.applications(loader).applicationOf(spec, classes.testClass());
        this.dependencies = new TestDependencies(classes, autowiresConstructors);
    }

    public TestClasses classes() {
        return classes;
    }

    public ModuleSpec spec() {
        return spec;
    }

    public TestedApplication application() {
        return application;
    }

    public TestDependencies dependencies() {
        return dependencies;
    }

    public ClassLoader loader() {
        return loader;
    }

    public MetadataReaderFactory metadata() {
        return cache.metadata(loader);
    }

    /** Spring's view of the test class. Spring 6 offers that of an enclosing class when it injects an enclosing instance. */
    public MergedContextConfiguration configuration(MergedContextConfiguration offered) {
        MergedContextConfiguration known = configuration;
        if (known == null) {
            known = offered.getTestClass() == classes.testClass()
                    ? offered
                    : BootstrapUtils.resolveTestContextBootstrapper(classes.testClass())
                            .buildMergedContextConfiguration();
            if (known.getParent() != null) {
                throw new SetupException(
                        "%s has both @ModuleTest and @ContextHierarchy, but a slice is one context. Name the parent's classes as modules."
                                .formatted(classes.testClass().getSimpleName()));
            }
            configuration = known;
        }
        return known;
    }

    EnvironmentTemplate environment(MergedContextConfiguration merged, Map<String, Object> presetProperties) {
        List<String> inlined = new ArrayList<>(spec.properties());
        Collections.addAll(inlined, merged.getPropertySourceProperties());
        return cache.environment(new EnvironmentTemplate.Request(
                loader,
                List.of(merged.getActiveProfiles()),
                merged.getPropertySourceDescriptors(),
                inlined,
                presetProperties));
    }

    /** The one object of a type that this class's tests share while they run in equal circumstances, such as an environment. */
    public <T> T shared(Object circumstances, Class<T> type, Supplier<T> factory) {
        return type.cast(shared.computeIfAbsent(List.of(circumstances, type), key -> factory.get()));
    }
}
