package io.moduletest.integration.sql;

import io.moduletest.beans.ModuleBean;
import java.lang.annotation.Annotation;
import org.springframework.beans.factory.annotation.AnnotatedGenericBeanDefinition;
import org.springframework.beans.factory.config.RuntimeBeanReference;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.AnnotationBeanNameGenerator;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.AntPathMatcher;
import org.springframework.util.ClassUtils;

/** Defines named MyBatis mappers. Their session factory is a module's, or else that of MyBatis's starter, or else a plain one. */
final class MapperDefinitions {

    private static final String SCAN = "org.mybatis.spring.annotation.MapperScan";

    private MapperDefinitions() {}

    /** An interface without annotations is a mapper if its XML lies beside it, or if the application scans its package. */
    static boolean isMappedInXml(Class<?> type) {
        if (type.getClassLoader() == null) {
            return false;
        }
        if (type.getResource("/" + type.getName().replace('.', '/') + ".xml") != null) {
            return true;
        }
        for (String name = type.getPackageName(); !name.isEmpty(); name = ClassUtils.getPackageName(name)) {
            for (Class<?> configuration : ApplicationScan.configurationsUnder(name, type.getClassLoader())) {
                if (MergedAnnotations.from(configuration).stream(SCAN)
                        .anyMatch(scan -> covers(scan, configuration, type))) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean covers(MergedAnnotation<?> scan, Class<?> configuration, Class<?> type) {
        AntPathMatcher matcher = new AntPathMatcher(".");
        return scan.getClass("annotationClass") == Annotation.class
                && ApplicationScan.packagesOf(scan, configuration).stream()
                        .anyMatch(name -> matcher.match(name + ".**", type.getName()));
    }

    static void define(Class<?> mapper, NamedStore store) {
        Class<?> factory =
                store.load(MyBatisIntegration.MAPPER, mapper, "org.mybatis.spring.boot:mybatis-spring-boot-starter");
        RootBeanDefinition definition = new RootBeanDefinition(factory);
        definition.setTargetType(ResolvableType.forClassWithGenerics(factory, mapper));
        definition.getConstructorArgumentValues().addGenericArgumentValue(mapper);
        definition.setAutowireMode(AbstractBeanDefinition.AUTOWIRE_BY_TYPE);
        // The name that a module's scan would give it, which then passes over it.
        store.add(
                AnnotationBeanNameGenerator.INSTANCE.generateBeanName(
                        new AnnotatedGenericBeanDefinition(mapper), store.beans()),
                definition);
    }

    static void defineSessions(NamedStore store) {
        if (store.hasDefinitionOf(MyBatisIntegration.MAPPER, MyBatisIntegration.SCANNER)
                && !store.isPresent(MyBatisIntegration.STARTER)
                && store.lacks(MyBatisIntegration.SESSIONS)) {
            RootBeanDefinition sessions = new RootBeanDefinition("org.mybatis.spring.SqlSessionFactoryBean");
            sessions.getPropertyValues().add("dataSource", new RuntimeBeanReference(NamedStore.DATA_SOURCE));
            sessions.setAttribute(ModuleBean.INFRASTRUCTURE, true);
            store.add("sqlSessionFactory", sessions);
        }
    }
}
