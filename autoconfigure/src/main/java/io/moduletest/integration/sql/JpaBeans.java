package io.moduletest.integration.sql;

import io.moduletest.setup.WebKind;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.List;
import java.util.Objects;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.env.Environment;
import org.springframework.dao.support.PersistenceExceptionTranslator;
import org.springframework.data.jpa.mapping.JpaMetamodelMappingContext;
import org.springframework.orm.jpa.EntityManagerFactoryInfo;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.orm.jpa.support.OpenEntityManagerInViewInterceptor;
import org.springframework.web.servlet.handler.MappedInterceptor;

/** The JPA beans of a named store. */
final class JpaBeans {

    static final String FACTORY = "entityManagerFactory";

    private static final List<String> TEST_MANAGERS = List.of(
            "org.springframework.boot.jpa.test.autoconfigure.TestEntityManager",
            "org.springframework.boot.test.autoconfigure.orm.jpa.TestEntityManager");

    private JpaBeans() {}

    static void define(NamedStore store, Environment environment) {
        RootBeanDefinition factory = NamedStore.product(JpaBeans.class, FACTORY, SessionFactory.class);
        factory.setDependsOn(NamedStore.DATA_SOURCE);
        store.add(FACTORY, factory);
        RootBeanDefinition manager = NamedStore.product(JpaBeans.class, "entityManager", EntityManager.class);
        manager.setPrimary(true);
        // Under Spring Data's name, so that it adds no second one.
        store.add("jpaSharedEM_" + FACTORY, manager);
        store.add("jpaDialect", NamedStore.product(JpaBeans.class, "jpaDialect", PersistenceExceptionTranslator.class));
        if (store.isPresent(RepositoryKind.JPA.extension)) {
            RootBeanDefinition mapping = NamedStore.product(Mapping.class, "of", Mapping.class);
            // Or a search by type would make it, and start the store before its properties are complete.
            mapping.setAttribute(FactoryBean.OBJECT_TYPE_ATTRIBUTE, JpaMetamodelMappingContext.class);
            store.add("jpaMappingContext", mapping);
        }
        if (store.setup().environment().webKind() == WebKind.SERVLET
                && environment.getProperty("spring.jpa.open-in-view", Boolean.class, true)
                && store.isPresent("org.springframework.web.servlet.HandlerInterceptor")) {
            store.add(
                    "openInView",
                    NamedStore.product(
                            OpenInView.class,
                            "interceptor",
                            store.load("org.springframework.web.servlet.handler.MappedInterceptor")));
        }
        for (String name : TEST_MANAGERS) {
            if (store.setup().test().dependencies().during(null).stream()
                    .anyMatch(point -> point.type().raw().getName().equals(name))) {
                store.add("testEntityManager", new RootBeanDefinition(name));
            }
        }
    }

    /** The shared factory as one test sees it: on that test's data source, and not to be closed. */
    static SessionFactory entityManagerFactory(BeanFactory beans) {
        StoreLease lease = StoreLease.in(beans);
        SessionFactory shared = lease.store().bean(SessionFactory.class);
        if (shared.getStatistics().isStatisticsEnabled()) {
            shared.getStatistics().clear();
        }
        DataSource source = beans.getBean(NamedStore.DATA_SOURCE, DataSource.class);
        return (SessionFactory) Forwarding.proxy(
                shared.getClass().getInterfaces(), (method, arguments) -> switch (method.getName()) {
                    case "getDataSource" -> source;
                    case "close" -> null;
                    default -> {
                        lease.noteThread();
                        yield method.invoke(shared, arguments);
                    }
                });
    }

    static EntityManager entityManager(EntityManagerFactory factory) {
        return SharedEntityManagerCreator.createSharedEntityManager(factory);
    }

    static PersistenceExceptionTranslator jpaDialect(EntityManagerFactory factory) {
        return Objects.requireNonNull(((EntityManagerFactoryInfo) factory).getJpaDialect());
    }

    static Object transactionManager(Object factory) {
        return new JpaTransactionManager((EntityManagerFactory) factory);
    }

    /** Spring Data's view of the shared metamodel. As the product of a factory bean it is told of no test's context. */
    record Mapping(JpaMetamodelMappingContext getObject) implements FactoryBean<JpaMetamodelMappingContext> {

        static Mapping of(BeanFactory beans) {
            return new Mapping(StoreLease.in(beans).store().bean(JpaMetamodelMappingContext.class));
        }

        @Override
        public Class<?> getObjectType() {
            return JpaMetamodelMappingContext.class;
        }
    }

    /** As in Boot, a request keeps one entity manager, so that a view can load lazily. Apart, since it needs Spring MVC. */
    static final class OpenInView {
        private OpenInView() {}

        static MappedInterceptor interceptor(EntityManagerFactory factory) {
            OpenEntityManagerInViewInterceptor interceptor = new OpenEntityManagerInViewInterceptor();
            interceptor.setEntityManagerFactory(factory);
            return new MappedInterceptor(null, interceptor);
        }
    }
}
