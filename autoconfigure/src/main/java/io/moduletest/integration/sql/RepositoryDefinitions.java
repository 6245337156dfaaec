package io.moduletest.integration.sql;

import io.moduletest.beans.SetupException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.MutablePropertyValues;
import org.springframework.beans.factory.annotation.AnnotatedGenericBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.RuntimeBeanReference;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.support.ResourceEditorRegistrar;
import org.springframework.context.annotation.AnnotationBeanNameGenerator;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.data.repository.NoRepositoryBean;
import org.springframework.data.repository.config.AnnotationRepositoryConfigurationSource;
import org.springframework.data.repository.config.BootstrapMode;
import org.springframework.data.repository.config.RepositoryConfigurationDelegate;
import org.springframework.data.repository.config.RepositoryConfigurationExtension;
import org.springframework.data.util.Streamable;
import org.springframework.util.StringUtils;

/** Has Spring Data define a named repository with its fragments, as it would under the application's own settings. */
final class RepositoryDefinitions {

    private static final String JDBC_CONFIGURATION =
            "org.springframework.data.jdbc.repository.config.AbstractJdbcConfiguration";

    /** The first only adds the shared entity manager. */
    private static final Set<String> DONE_BY_THE_STORE =
            Set.of("emBeanDefinitionRegistrarPostProcessor", SharedHibernate.CACHE_CLEANUP);

    private RepositoryDefinitions() {}

    static void define(Class<?> repository, RepositoryKind kind, NamedStore store) {
        Class<? extends Annotation> enabling = store.load(kind.enabling).asSubclass(Annotation.class);
        MergedAnnotation<?> settings = store.configurationsWith(kind.enabling)
                .<MergedAnnotation<?>>map(
                        type -> MergedAnnotations.from(type, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                                .get(enabling))
                .filter(scan -> scan.isPresent()
                        && ApplicationScan.packagesOf(scan, (Class<?>) Objects.requireNonNull(scan.getSource()))
                                .stream()
                                .anyMatch(name -> repository.getName().startsWith(name + ".")))
                .findFirst()
                .orElseGet(() -> MergedAnnotation.of(enabling));
        // The application may have several databases. Here there is one, under all their names.
        Map.of(
                        "transactionManagerRef",
                        NamedStore.TRANSACTIONS,
                        "entityManagerFactoryRef",
                        JpaBeans.FACTORY,
                        "jdbcOperationsRef",
                        "namedParameterJdbcTemplate")
                .forEach((attribute, bean) -> settings.getValue(attribute, String.class)
                        .filter(StringUtils::hasText)
                        .ifPresent(name -> store.alias(bean, name)));
        if (store.lacks(repository.getName())) {
            Object key = List.of(repository, Objects.requireNonNullElse(settings.getSource(), kind));
            BeanDefinitionRegistry derived = (BeanDefinitionRegistry)
                    store.setup().environment().shared(key, () -> derive(repository, kind, settings, store));
            for (String name : derived.getBeanDefinitionNames()) {
                if (!DONE_BY_THE_STORE.contains(name)) {
                    store.add(name, ((AbstractBeanDefinition) derived.getBeanDefinition(name)).cloneBeanDefinition());
                }
            }
        }
    }

    /** The result is shared, so it is made of nothing that belongs to this test. */
    private static BeanDefinitionRegistry derive(
            Class<?> repository, RepositoryKind kind, MergedAnnotation<?> settings, NamedStore store) {
        DefaultListableBeanFactory registry = new DefaultListableBeanFactory();
        registry.setBeanClassLoader(store.setup().test().loader());
        ResourceLoader resources =
                new PathMatchingResourcePatternResolver(store.setup().test().loader());
        Environment environment = store.setup().environment().newEnvironment();
        registry.addPropertyEditorRegistrar(new ResourceEditorRegistrar(resources, environment));
        RepositoryConfigurationExtension extension =
                (RepositoryConfigurationExtension) BeanUtils.instantiateClass(store.load(kind.extension));
        if (repository.isAnnotationPresent(NoRepositoryBean.class)) {
            throw new SetupException(
                    "@ModuleTest names %s, which is a @NoRepositoryBean. Name a repository that extends it."
                            .formatted(repository.getSimpleName()));
        }
        new RepositoryConfigurationDelegate(
                        new OneRepository(repository, settings, resources, environment, registry),
                        resources,
                        environment)
                .registerRepositoriesIn(registry, extension)
                .forEach(defined -> {
                    // Read once, since it takes a search of the whole class path.
                    MutablePropertyValues values = defined.getBeanDefinition().getPropertyValues();
                    if (values.get("namedQueries") instanceof RuntimeBeanReference queries) {
                        values.add("namedQueries", registry.getBean(queries.getBeanName()));
                        registry.removeBeanDefinition(queries.getBeanName());
                    }
                });
        return registry;
    }

    /** The mapping beans of Spring Data JDBC, from the application's configuration class with its converters if it has one. */
    static void defineJdbcMapping(NamedStore store) {
        Class<?> base = store.load(JDBC_CONFIGURATION);
        if (store.lacks(JDBC_CONFIGURATION)) {
            // An entity is mapped when its repository starts, which spares each test a scan.
            Class<?> types = store.load("org.springframework.data.relational.RelationalManagedTypes");
            store.add("jdbcManagedTypes", NamedStore.product(types, "empty", types));
            Class<?> configuration =
                    store.configurationsWith(JDBC_CONFIGURATION).findFirst().orElse(base);
            for (Method method : base.getMethods()) {
                if (method.isAnnotationPresent(Bean.class)
                        && store.lacks(method.getReturnType().getName())) {
                    store.adopt(method.getName(), configuration, method);
                }
            }
        }
    }

    /** An {@code @Enable...Repositories} that finds one interface, and looks for fragments only where its own are. */
    private static final class OneRepository extends AnnotationRepositoryConfigurationSource {

        private final Class<?> repository;

        OneRepository(
                Class<?> repository,
                MergedAnnotation<?> settings,
                ResourceLoader resources,
                Environment environment,
                BeanDefinitionRegistry registry) {
            super(
                    annotatedWith(settings, repository),
                    settings.getType(),
                    resources,
                    environment,
                    registry,
                    AnnotationBeanNameGenerator.INSTANCE);
            this.repository = repository;
        }

        private static AnnotationMetadata annotatedWith(MergedAnnotation<?> settings, Class<?> repository) {
            if (settings.getSource() instanceof Class<?> configuration) {
                return AnnotationMetadata.introspect(configuration);
            }
            AnnotationMetadata plain = AnnotationMetadata.introspect(repository);
            return (AnnotationMetadata) Forwarding.proxy(
                    new Class<?>[] {AnnotationMetadata.class},
                    (method, arguments) -> method.getName().equals("getAnnotationAttributes")
                            ? settings.asAnnotationAttributes(MergedAnnotation.Adapt.ANNOTATION_TO_MAP)
                            : method.invoke(plain, arguments));
        }

        @Override
        public Streamable<BeanDefinition> getCandidates(ResourceLoader loader) {
            return Streamable.of(new AnnotatedGenericBeanDefinition(repository));
        }

        @Override
        public Streamable<String> getBasePackages() {
            return Streamable.of(Stream.concat(Stream.of(repository), Arrays.stream(repository.getInterfaces()))
                    .map(Class::getPackageName)
                    .filter(name -> !name.startsWith("org.springframework.data.") && !name.startsWith("java."))
                    .distinct()
                    .toList());
        }

        /** Which spares the repository the test of its store that it has passed already. */
        @Override
        public boolean usesExplicitFilters() {
            return true;
        }

        @Override
        public BootstrapMode getBootstrapMode() {
            return BootstrapMode.DEFAULT;
        }
    }
}
