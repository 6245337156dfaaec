package io.moduletest.infrastructure;

import io.moduletest.support.Integrations;
import java.util.List;
import java.util.Objects;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.autoconfigure.condition.ConditionEvaluationReport;
import org.springframework.context.annotation.ConfigurationClassPostProcessor;
import org.springframework.core.env.Environment;

/**
 * Lets Boot choose the cache manager, if the test imports its auto-configuration or a provider is configured. Boot
 * backs off until caching is on, and Spring's parser reads no class twice, so another parser reads it afterwards.
 */
final class CacheProviders {

    private static final String MANAGER = "cacheManager";
    private static final List<String> CONFIGURATIONS = List.of(InfrastructurePart.boot(
            "autoconfigure.cache.CacheAutoConfiguration", "cache.autoconfigure.CacheAutoConfiguration"));

    private CacheProviders() {}

    static void replaceDefault(DefaultListableBeanFactory beans, Environment environment) {
        if (!beans.containsBeanDefinition(MANAGER)
                || !CachesAutoConfiguration.class
                        .getName()
                        .equals(beans.getBeanDefinition(MANAGER).getFactoryBeanName())
                || !isWanted(beans, environment)) {
            return;
        }
        ClassLoader loader = Objects.requireNonNull(beans.getBeanClassLoader());
        for (Class<?> configuration : SliceInfrastructure.inOrder(CONFIGURATIONS, environment, loader)) {
            beans.removeBeanDefinition(MANAGER);
            DefaultListableBeanFactory parsed = new DefaultListableBeanFactory(beans);
            parsed.setBeanClassLoader(loader);
            parsed.registerBeanDefinition(configuration.getName(), new RootBeanDefinition(configuration));
            ConfigurationClassPostProcessor parser = new ConfigurationClassPostProcessor();
            parser.setEnvironment(environment);
            parser.processConfigBeanDefinitions(parsed);
            for (String name : parsed.getBeanDefinitionNames()) {
                if (!beans.containsBeanDefinition(name)) {
                    beans.registerBeanDefinition(name, parsed.getBeanDefinition(name));
                }
            }
        }
    }

    private static boolean isWanted(DefaultListableBeanFactory beans, Environment environment) {
        return Integrations.any(InfrastructureRules.class, library -> library.isCacheProvider(environment))
                || CONFIGURATIONS.stream()
                        .anyMatch(ConditionEvaluationReport.get(beans).getConditionAndOutcomesBySource()::containsKey);
    }
}
