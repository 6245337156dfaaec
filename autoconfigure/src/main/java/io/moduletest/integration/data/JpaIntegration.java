package io.moduletest.integration.data;

import io.moduletest.beans.InjectionRules;
import io.moduletest.beans.ModuleBean;
import io.moduletest.modules.ModuleRules;
import io.moduletest.setup.SliceSetup;
import java.lang.annotation.Annotation;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.AutowiredAnnotationBeanPostProcessor;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.annotation.AnnotationConfigUtils;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.util.ClassUtils;

/**
 * JPA. Without a database, a module's repositories and its {@code @PersistenceContext} are mocks.
 */
final class JpaIntegration implements ModuleRules, InjectionRules {

    private static final String FACTORY = "jakarta.persistence.EntityManagerFactory";

    @Override
    public List<String> connections() {
        return List.of(FACTORY);
    }

    @Override
    public Map<String, String> injectingAnnotations() {
        return Map.of(
                "jakarta.persistence.PersistenceContext",
                "unitName",
                "jakarta.persistence.PersistenceUnit",
                "unitName");
    }

    private static boolean lacksDatabase(DefaultListableBeanFactory beans) {
        return beans.containsBeanDefinition(AnnotationConfigUtils.PERSISTENCE_ANNOTATION_PROCESSOR_BEAN_NAME)
                && Arrays.stream(beans.getBeanNamesForType(
                                ClassUtils.resolveClassName(FACTORY, beans.getBeanClassLoader()), true, false))
                        .allMatch(name -> !beans.containsBeanDefinition(name)
                                || beans.getBeanDefinition(name).hasAttribute(ModuleBean.MOCKED));
    }

    /** What {@code @EnableJpaRepositories} and {@code @EnableJpaAuditing} define. */
    @Override
    public boolean lacksStore(String name, DefaultListableBeanFactory beans) {
        BeanDefinition definition = beans.getBeanDefinition(name);
        boolean ofJpa = name.startsWith("jpa.")
                || name.startsWith("jpaSharedEM_")
                || name.equals("jpaAuditingHandler")
                || String.valueOf(definition.getBeanClassName()).startsWith("org.springframework.data.jpa.")
                || definition.getPropertyValues().contains("entityManager");
        return ofJpa && lacksDatabase(beans);
    }

    /** Has {@code @PersistenceContext} and {@code @PersistenceUnit} injected like {@code @Autowired}. */
    @Override
    public void adjust(GenericApplicationContext context, SliceSetup setup) {
        DefaultListableBeanFactory beans = context.getDefaultListableBeanFactory();
        if (!lacksDatabase(beans)) {
            return;
        }
        beans.removeBeanDefinition(AnnotationConfigUtils.PERSISTENCE_ANNOTATION_PROCESSOR_BEAN_NAME);

        beans.getBean(
                        AnnotationConfigUtils.AUTOWIRED_ANNOTATION_PROCESSOR_BEAN_NAME,
                        AutowiredAnnotationBeanPostProcessor.class)
                .setAutowiredAnnotationTypes(Annotations.INJECTING);
    }

    private static final class Annotations {

        // Looked up once: a class that is absent is searched for in every jar.
        static final Set<Class<? extends Annotation>> INJECTING = Stream.of(
                        Autowired.class.getName(),
                        Value.class.getName(),
                        "jakarta.inject.Inject",
                        "javax.inject.Inject",
                        "jakarta.persistence.PersistenceContext",
                        "jakarta.persistence.PersistenceUnit")
                .filter(name -> ClassUtils.isPresent(name, Autowired.class.getClassLoader()))
                .<Class<? extends Annotation>>map(
                        name -> ClassUtils.resolveClassName(name, Autowired.class.getClassLoader())
                                .asSubclass(Annotation.class))
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }
}
