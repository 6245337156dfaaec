package io.moduletest.integration.sql;

import io.moduletest.Missing;
import io.moduletest.beans.BeanCandidates;
import io.moduletest.beans.ModuleBean;
import io.moduletest.beans.SetupException;
import io.moduletest.beans.TestedApplication;
import io.moduletest.infrastructure.SliceInfrastructure;
import io.moduletest.setup.SliceSetup;
import io.moduletest.support.ClassNames;
import io.moduletest.support.ClassTraits;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.test.context.TestComponent;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/**
 * Defines what a test gets for naming {@code DataSource}, a repository or a mapper.
 *
 * <p>What is slow to start and never changes, the migrated schema and Hibernate, lives in a {@link SharedStore}. Each test
 * holds a {@link StoreLease} on it, with what does change: rows, identifiers, cache entries and entity listeners. The beans
 * defined here are new for each test, and reach the store through the lease. They are defined one by one, since parsing
 * Boot's auto-configuration for them would cost more than the rest of the test.
 */
final class NamedStore {

    static final String DATA_SOURCE = "moduleTestDataSource";

    static final String TRANSACTIONS = "transactionManager";

    /** The attribute of the data source's definition that holds the {@link Layout}. */
    static final String LAYOUT = NamedStore.class.getName() + ".layout";

    /**
     * What the definitions say about the store.
     *
     * @param entityPackages empty if the store is to start no Hibernate
     * @param ownSource the bean name of a data source that the test itself defines
     *
     */
    record Layout(Set<String> entityPackages, @Nullable String ownSource, StoreCustomizers customizers) {}

    private final DefaultListableBeanFactory beans;

    private final SliceSetup setup;

    private final List<Class<?>> configurations;

    NamedStore(DefaultListableBeanFactory beans, SliceSetup setup) {
        this.beans = beans;
        this.setup = setup;
        this.configurations = ApplicationScan.configurationsOf(beans, setup);
    }

    void define(List<Class<?>> named, Environment environment) {
        Map<Class<?>, RepositoryKind> repositories = new LinkedHashMap<>();
        named.stream()
                .filter(RelationalIntegration::isRepository)
                .forEach(type -> repositories.put(type, RepositoryKind.of(type, setup.test())));
        load("org.springframework.jdbc.core.JdbcTemplate", named.get(0), "spring-boot-starter-jdbc");
        boolean jpa = isPresent("org.hibernate.SessionFactory")
                && lacks(RelationalIntegration.ENTITY_MANAGERS)
                && !SliceInfrastructure.inOrder(
                                SharedStore.HIBERNATE, environment, setup.test().loader())
                        .isEmpty();
        if (jpa) {
            StoreWarmUp.beginQueries();
        }
        defineDataSource(jpa ? entityPackages(repositories.keySet()) : Set.of());
        SqlBeans.define(this);
        if (jpa) {
            JpaBeans.define(this, environment);
        }
        repositories.forEach((type, kind) -> RepositoryDefinitions.define(type, kind, this));
        if (jpa && isPresent(RepositoryKind.JPA.extension)) {
            AuditingBeans.define(RepositoryKind.JPA, this);
        }
        if (repositories.containsValue(RepositoryKind.JDBC)
                || hasDefinitionOf("org.springframework.data.jdbc.repository.support.JdbcRepositoryFactoryBean")) {
            RepositoryDefinitions.defineJdbcMapping(this);
            AuditingBeans.define(RepositoryKind.JDBC, this);
        }
        named.stream()
                .filter(type -> type != DataSource.class && !repositories.containsKey(type))
                .forEach(type -> MapperDefinitions.define(type, this));
        MapperDefinitions.defineSessions(this);
    }

    boolean hasDefinitionOf(String... classNames) {
        return Arrays.stream(beans.getBeanDefinitionNames())
                .anyMatch(name -> Arrays.asList(classNames)
                        .contains(beans.getBeanDefinition(name).getBeanClassName()));
    }

    private void defineDataSource(Set<String> entityPackages) {
        List<String> defined = List.of(beans.getBeanNamesForType(DataSource.class, true, false));
        String own = defined.stream()
                .filter(name -> isTests(name, beans))
                .min(Comparator.comparing(name -> !BeanCandidates.isPrimary(name, beans)))
                .orElse(null);

        RootBeanDefinition source = product(SqlBeans.class, "dataSource", DataSource.class);
        source.setAttribute(LAYOUT, new Layout(entityPackages, own, StoreCustomizers.in(beans, setup)));
        source.setLazyInit(false);
        source.setPrimary(true);
        add(DATA_SOURCE, source);
        replaceDataSources(beans);
        alias(DATA_SOURCE, "dataSource");
    }

    /**
     * The application's data sources lead to its own database, so ours takes their place and their names. That is done again
     * once the definitions are complete, since {@link Missing#REAL} or an import may have brought more.
     */
    static void replaceDataSources(DefaultListableBeanFactory beans) {
        for (String name : beans.getBeanNamesForType(DataSource.class, true, false)) {
            if (name.equals(DATA_SOURCE)
                    || !beans.containsBeanDefinition(name)
                    || !BeanCandidates.isReal(name, beans)) {
                continue;
            }
            if (isTests(name, beans)) {
                beans.getBeanDefinition(name).setPrimary(false);
            } else {
                beans.removeBeanDefinition(name);
                beans.registerAlias(DATA_SOURCE, name);
            }
        }
    }

    /** Whether a {@code @TestConfiguration} or {@code @ServiceConnection} defines a bean. */
    static boolean isTests(String name, DefaultListableBeanFactory beans) {
        if (!beans.containsBeanDefinition(name)) {
            return true;
        }
        String owner = ModuleBean.ownerOf(beans.getBeanDefinition(name));
        return owner != null
                && (owner.contains(".testcontainers.")
                        || ClassTraits.has(
                                ClassUtils.resolveClassName(owner, beans.getBeanClassLoader()),
                                TestComponent.class.getName()));
    }

    private Set<String> entityPackages(Set<Class<?>> repositories) {
        Set<String> packages = new TreeSet<>();
        for (Class<?> type : Stream.concat(configurations.stream(), setup.test().classes().all().stream())
                .toList()) {
            MergedAnnotations.from(type).stream()
                    .filter(annotation -> annotation.getType().getSimpleName().equals("EntityScan"))
                    .forEach(scan -> packages.addAll(ApplicationScan.packagesOf(scan, type)));
        }
        TestedApplication application = setup.test().application();
        if (packages.isEmpty()) {
            packages.addAll(application.roots());
            if (application.classNames().isEmpty()) {
                repositories.forEach(
                        type -> packages.add(RepositoryKind.entityOf(type).getPackageName()));
            }
        }
        return packages;
    }

    DefaultListableBeanFactory beans() {
        return beans;
    }

    SliceSetup setup() {
        return setup;
    }

    /** The classes that may configure the store and that have a trait, the most telling first. */
    Stream<Class<?>> configurationsWith(String trait) {
        return configurations.stream().filter(type -> ClassTraits.has(type, trait));
    }

    boolean isPresent(String className) {
        return ClassUtils.isPresent(className, setup.test().loader());
    }

    Class<?> load(String className, Class<?> named, String dependency) {
        if (!isPresent(className)) {
            throw new SetupException("@ModuleTest on %s names %s, which needs %s. Add %s to the dependencies."
                    .formatted(
                            setup.test().classes().testClass().getSimpleName(),
                            named.getSimpleName(),
                            ClassNames.simpleName(className),
                            dependency));
        }
        return load(className);
    }

    Class<?> load(String className) {
        return ClassUtils.resolveClassName(className, setup.test().loader());
    }

    boolean lacks(String className) {
        return beans.getBeanNamesForType(load(className), true, false).length == 0;
    }

    /** A bean that a module defines under the name wins. */
    void add(String name, BeanDefinition definition) {
        if (!beans.isBeanNameInUse(name)) {
            definition.setAttribute(ModuleBean.CONSTANT, true);
            beans.registerBeanDefinition(name, definition);
        }
    }

    void alias(String name, String alias) {
        if (!beans.isBeanNameInUse(alias)) {
            beans.registerAlias(name, alias);
        }
    }

    /** Has a static method make the bean of its name, unless a module has one of the type. */
    void supply(Class<?> factory, String method, Class<?> type) {
        if (lacks(type.getName())) {
            add(method, product(factory, method, type));
        }
    }

    /** The result of a static method, which is called at the bean's first use. */
    static RootBeanDefinition product(Class<?> factory, String method, Class<?> type) {
        RootBeanDefinition definition = new RootBeanDefinition(factory);
        definition.setUniqueFactoryMethodName(method);
        definition.setTargetType(type);
        definition.setAutowireMode(AbstractBeanDefinition.AUTOWIRE_CONSTRUCTOR);
        definition.setLazyInit(true);
        definition.setAttribute(ModuleBean.INFRASTRUCTURE, true);
        return definition;
    }

    /** Defines the bean of one {@code @Bean} method, without loading the rest of its class. */
    void adopt(String name, Class<?> configuration, Method method) {
        // As the result of a method, the class is not read by Spring's parser.
        RootBeanDefinition owner = product(NamedStore.class, "construct", configuration);
        owner.getConstructorArgumentValues().addIndexedArgumentValue(0, configuration);
        add(configuration.getName(), owner);
        RootBeanDefinition definition = product(configuration, method.getName(), method.getReturnType());
        definition.setBeanClass(null);
        definition.setFactoryBeanName(configuration.getName());
        add(name, definition);
    }

    static Object construct(Class<?> type, AutowireCapableBeanFactory beans) {
        return beans.autowire(type, AutowireCapableBeanFactory.AUTOWIRE_CONSTRUCTOR, false);
    }
}
