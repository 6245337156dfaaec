package io.moduletest;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.type.classreading.MetadataReaderFactory;
import org.springframework.test.context.BootstrapUtils;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.util.ClassUtils;

/** What is worked out once for a test class, and dropped when the class has run. */
final class TestClassSetup {

    private final TestClasses classes;

    private final RunCache cache;

    private final ClassLoader loader = Objects.requireNonNull(ClassUtils.getDefaultClassLoader());

    private final ModuleSpec spec;

    private final Application application;

    private final TestDependencies dependencies;

    private final Map<EnvironmentTemplate, Blueprint> blueprints = new ConcurrentHashMap<>();

    private volatile @Nullable MergedContextConfiguration configuration;

    TestClassSetup(TestClasses classes, RunCache cache, boolean autowiresConstructors) {
        classes.initialize();
        this.classes = classes;
        this.cache = cache;
        this.spec = ModuleSpec.of(classes);
        this.application = Application.of(spec, classes.testClass(), cache.applications(loader));
        this.dependencies = new TestDependencies(classes, autowiresConstructors);
    }

    TestClasses classes() {
        return classes;
    }

    ModuleSpec spec() {
        return spec;
    }

    Application application() {
        return application;
    }

    TestDependencies dependencies() {
        return dependencies;
    }

    ClassLoader loader() {
        return loader;
    }

    MetadataReaderFactory metadata() {
        return cache.metadata(loader);
    }

    /** Spring's view of the test class. Spring 6 offers that of an enclosing class when it injects an enclosing instance. */
    MergedContextConfiguration configuration(MergedContextConfiguration offered) {
        MergedContextConfiguration known = configuration;
        if (known == null) {
            known = offered.getTestClass() == classes.testClass()
                    ? offered
                    : BootstrapUtils.resolveTestContextBootstrapper(classes.testClass())
                            .buildMergedContextConfiguration();
            if (known.getParent() != null) {
                throw new Mistake(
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

    Blueprint blueprint(EnvironmentTemplate environment) {
        return blueprints.computeIfAbsent(environment, unused -> new Blueprint());
    }
}
