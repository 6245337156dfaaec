package io.moduletest;

import java.lang.annotation.Annotation;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.AutowiredAnnotationBeanPostProcessor;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.annotation.AnnotationConfigUtils;
import org.springframework.util.ClassUtils;

/** Makes JPA's parts of a module mockable when the slice has no database. */
final class Persistence {

    private static final String FACTORY = "jakarta.persistence.EntityManagerFactory";

    // Looked up once: a class that is absent is searched for in every jar.
    private static final Set<Class<? extends Annotation>> INJECTING = Stream.of(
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

    private Persistence() {}

    private static boolean lacksDatabase(DefaultListableBeanFactory beans) {
        return beans.containsBeanDefinition(AnnotationConfigUtils.PERSISTENCE_ANNOTATION_PROCESSOR_BEAN_NAME)
                && Arrays.stream(beans.getBeanNamesForType(
                                ClassUtils.resolveClassName(FACTORY, beans.getBeanClassLoader()), true, false))
                        .allMatch(name -> !beans.containsBeanDefinition(name)
                                || beans.getBeanDefinition(name).hasAttribute(ModuleBean.MOCKED));
    }

    /** Undoes a module's {@code @EnableJpaRepositories} and {@code @EnableJpaAuditing}, so that its repositories are mocked. */
    static void dropRepositoriesWithoutDatabase(DefaultListableBeanFactory beans) {
        List<String> ofJpa = Arrays.stream(beans.getBeanDefinitionNames())
                .filter(name -> name.startsWith("jpa.")
                        || name.startsWith("jpaSharedEM_")
                        || name.equals("jpaAuditingHandler")
                        || String.valueOf(beans.getBeanDefinition(name).getBeanClassName())
                                .startsWith("org.springframework.data.jpa.")
                        || beans.getBeanDefinition(name).getPropertyValues().contains("entityManager"))
                .toList();
        if (!ofJpa.isEmpty() && lacksDatabase(beans)) {
            ofJpa.forEach(beans::removeBeanDefinition);
        }
    }

    /** Has {@code @PersistenceContext} and {@code @PersistenceUnit} injected like {@code @Autowired}. */
    static void injectMocksWithoutDatabase(DefaultListableBeanFactory beans) {
        if (!lacksDatabase(beans)) {
            return;
        }
        beans.removeBeanDefinition(AnnotationConfigUtils.PERSISTENCE_ANNOTATION_PROCESSOR_BEAN_NAME);

        beans.getBean(
                        AnnotationConfigUtils.AUTOWIRED_ANNOTATION_PROCESSOR_BEAN_NAME,
                        AutowiredAnnotationBeanPostProcessor.class)
                .setAutowiredAnnotationTypes(INJECTING);
    }
}
