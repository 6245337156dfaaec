package io.moduletest.integration.declarative;

import java.util.Objects;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.BeanClassLoaderAware;
import org.springframework.beans.factory.BeanFactoryAware;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.EnvironmentAware;
import org.springframework.context.ResourceLoaderAware;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.type.AnnotationMetadata;

/** Runs an {@link ImportBeanDefinitionRegistrar} as Spring's parser would. */
final class Registrars {

    private Registrars() {}

    static void run(
            Class<?> type,
            AnnotationMetadata importing,
            GenericApplicationContext context,
            BeanDefinitionRegistry into) {
        ImportBeanDefinitionRegistrar registrar = BeanUtils.instantiateClass(type, ImportBeanDefinitionRegistrar.class);
        if (registrar instanceof EnvironmentAware aware) {
            aware.setEnvironment(context.getEnvironment());
        }
        if (registrar instanceof ResourceLoaderAware aware) {
            aware.setResourceLoader(context);
        }
        if (registrar instanceof BeanFactoryAware aware) {
            aware.setBeanFactory(context.getBeanFactory());
        }
        if (registrar instanceof BeanClassLoaderAware aware) {
            aware.setBeanClassLoader(Objects.requireNonNull(context.getClassLoader()));
        }
        registrar.registerBeanDefinitions(importing, into);
    }
}
