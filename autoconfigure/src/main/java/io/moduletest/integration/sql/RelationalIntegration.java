package io.moduletest.integration.sql;

import io.moduletest.beans.BeanCandidates;
import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.SetupException;
import io.moduletest.beans.TestedApplication;
import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.modules.CompletionRules;
import io.moduletest.modules.MockConnections;
import io.moduletest.modules.ModuleRules;
import io.moduletest.modules.ParsedModules;
import io.moduletest.setup.SetupRules;
import io.moduletest.setup.SliceSetup;
import io.moduletest.support.ClassTraits;
import io.moduletest.time.TimeRules;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.util.ClassUtils;

/** SQL databases: a test that names {@code DataSource}, a repository or a mapper gets a {@link NamedStore}. */
final class RelationalIntegration implements SetupRules, CompletionRules, ModuleRules, InfrastructureRules, TimeRules {

    static final String DATA_SOURCE = "javax.sql.DataSource";

    static final String ENTITY_MANAGERS = "jakarta.persistence.EntityManagerFactory";

    /** Among the definitions of every slice that has a named store. */
    static final String STORE_BEANS = "io.moduletest.integration.sql.SqlBeans";

    static boolean hasNamedStore(DefaultListableBeanFactory beans) {
        return beans.containsBeanDefinition(NamedStore.DATA_SOURCE);
    }

    static boolean isRepository(Class<?> type) {
        return ClassTraits.has(type, "org.springframework.data.repository.Repository")
                || ClassTraits.has(type, "org.springframework.data.repository.RepositoryDefinition");
    }

    @Override
    public boolean derives(Class<?> type) {
        boolean ofStore = type.getName().equals(DATA_SOURCE) || isRepository(type) || MyBatisIntegration.isMapper(type);
        if (ofStore) {
            // This is the first that we hear of the store, long before it starts.
            StoreWarmUp.begin();
        }
        return ofStore;
    }

    @Override
    public void complete(ParsedModules modules) {
        GenericApplicationContext context = modules.context();
        SliceSetup setup = modules.setup();
        List<Class<?>> named = setup.test().spec().derivedModules().stream()
                .filter(this::derives)
                .toList();
        if (!named.isEmpty()) {
            new NamedStore(context.getDefaultListableBeanFactory(), setup).define(named, context.getEnvironment());
        }
    }

    @Override
    public void adjust(GenericApplicationContext context, SliceSetup setup) {
        if (hasNamedStore(context.getDefaultListableBeanFactory())) {
            NamedStore.replaceDataSources(context.getDefaultListableBeanFactory());
            StoreLease.register(context, setup);
        }
    }

    @Override
    public void passTestBoundary(DefaultListableBeanFactory beans, boolean begins) {
        if (hasNamedStore(beans)) {
            StoreLease.in(beans).passBoundary(begins);
        }
    }

    @Override
    public List<DependencyPoint> missingOutsideBeans(DefaultListableBeanFactory beans, TestedApplication application) {
        return beans.containsBeanDefinition(StoreLease.NAME)
                ? StoreLease.in(beans).missingForHelpers()
                : List.of();
    }

    /** H2 reads the clock before and after each statement. */
    @Override
    public List<String> clockReaders() {
        return List.of("org.h2.engine.SessionLocal");
    }

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(InfrastructurePart.of(
                        "org.springframework.boot.testcontainers.service.connection.ServiceConnectionAutoConfiguration")
                .when(usage -> usage.has(STORE_BEANS)));
    }

    @Override
    public @Nullable Object transactionManagerFor(DefaultListableBeanFactory beans) {
        Object factory = Libraries.HAS_JPA ? realBean(ENTITY_MANAGERS, beans) : null;
        if (factory != null) {
            return JpaBeans.transactionManager(factory);
        }
        Object source = Libraries.HAS_JDBC ? realBean(DATA_SOURCE, beans) : null;
        return source == null ? null : SqlBeans.transactionManager(source);
    }

    private static @Nullable Object realBean(String className, DefaultListableBeanFactory beans) {
        Class<?> type = ClassUtils.resolveClassName(className, beans.getBeanClassLoader());
        List<String> real = Arrays.stream(beans.getBeanNamesForType(type, true, false))
                .filter(name ->
                        !MockConnections.isUnconnected(name, beans) && !BeanCandidates.isMock(beans.getBean(name)))
                .toList();
        if (real.size() <= 1) {
            return real.isEmpty() ? null : beans.getBean(real.get(0));
        }
        Object primary = beans.getBeanProvider(type).getIfUnique();
        if (primary == null) {
            throw new SetupException("""
                    The slice has no transaction manager, and several beans of %s that one could work on: %s.
                    Add the class that defines the application's transaction manager to @ModuleTest, or make one of them @Primary.""".formatted(type.getSimpleName(), String.join(", ", real)));
        }
        return primary;
    }

    /** Looked up once: a class that is absent is searched for in every jar. */
    private static final class Libraries {
        static final boolean HAS_JDBC =
                ClassUtils.isPresent("org.springframework.jdbc.datasource.ConnectionHandle", null);

        static final boolean HAS_JPA = ClassUtils.isPresent("org.springframework.orm.jpa.JpaDialect", null)
                && ClassUtils.isPresent(ENTITY_MANAGERS, null);
    }
}
