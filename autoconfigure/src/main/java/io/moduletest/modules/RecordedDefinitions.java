package io.moduletest.modules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionReaderUtils;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.annotation.ConfigurationClassPostProcessor;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.PropertySource;

/** What parsing the modules did to a bean factory and its environment, to be done to the next without parsing. */
@API(status = API.Status.INTERNAL)
public record RecordedDefinitions(
        List<BeanDefinitionHolder> added,
        Set<String> removed,
        Map<String, Object> singletons,
        List<PropertySource<?>> propertySources) {

    // Both are results of the parse that are only read afterwards.
    private static final Set<String> SHAREABLE_SINGLETONS =
            Set.of(ConfigurationClassPostProcessor.class.getName() + ".importRegistry", "autoConfigurationReport");

    void replay(DefaultListableBeanFactory beans, ConfigurableEnvironment environment) {
        propertySources.forEach(environment.getPropertySources()::addLast);
        removed.stream().filter(beans::containsBeanDefinition).forEach(beans::removeBeanDefinition);
        for (BeanDefinitionHolder holder : added) {
            AbstractBeanDefinition definition = BeanDefinitions.copy(holder.getBeanDefinition());
            if (PropertiesBeans.isValueObject(definition)) {
                PropertiesBeans.bindThroughConstructor(holder.getBeanName(), definition, beans);
            }
            BeanDefinitionReaderUtils.registerBeanDefinition(
                    new BeanDefinitionHolder(definition, holder.getBeanName(), holder.getAliases()), beans);
        }
        singletons.forEach(beans::registerSingleton);
    }

    /** Remembers the state before the parse. */
    static final class Recorder {

        private final DefaultListableBeanFactory beans;

        private final ConfigurableEnvironment environment;

        private final Map<String, BeanDefinition> definitions = new HashMap<>();

        private final Set<String> singletons;

        private final List<PropertySource<?>> sources;

        private final List<Object> untouchable;

        Recorder(DefaultListableBeanFactory beans, ConfigurableEnvironment environment) {
            this.beans = beans;
            this.environment = environment;
            for (String name : beans.getBeanDefinitionNames()) {
                definitions.put(name, beans.getBeanDefinition(name));
            }
            this.singletons = Set.of(beans.getSingletonNames());
            this.sources = environment.getPropertySources().stream().toList();
            this.untouchable = untouchable();
        }

        private List<Object> untouchable() {
            return List.of(
                    beans.getBeanPostProcessorCount(),
                    List.of(beans.getRegisteredScopeNames()),
                    List.of(environment.getActiveProfiles()),
                    beans.getAutowireCandidateResolver());
        }

        /** Null if the parse did something that a replay would not do again, or not in isolation. */
        @SuppressWarnings("ReferenceEquality") // Property sources are equal if their names are.
        @Nullable
        RecordedDefinitions finish() {
            List<PropertySource<?>> now =
                    environment.getPropertySources().stream().toList();
            if (!untouchable.equals(untouchable())
                    || now.size() < sources.size()
                    || IntStream.range(0, sources.size()).anyMatch(i -> now.get(i) != sources.get(i))) {
                return null;
            }
            Map<String, Object> newSingletons = new HashMap<>();
            for (String name : beans.getSingletonNames()) {
                if (SHAREABLE_SINGLETONS.contains(name)) {
                    newSingletons.put(name, Objects.requireNonNull(beans.getSingleton(name)));
                } else if (!singletons.contains(name)) {
                    return null;
                }
            }
            List<BeanDefinitionHolder> added = new ArrayList<>();
            Set<String> removed = new HashSet<>(definitions.keySet());
            for (String name : beans.getBeanDefinitionNames()) {
                BeanDefinition definition = beans.getBeanDefinition(name);
                if (definition == definitions.get(name)) {
                    removed.remove(name);
                } else if (BeanDefinitions.isPlain(definition)) {
                    AbstractBeanDefinition copy = BeanDefinitions.copy(definition);
                    // The supplier of a value object holds this bean factory.
                    copy.setInstanceSupplier(null);
                    added.add(new BeanDefinitionHolder(copy, name, beans.getAliases(name)));
                } else {
                    return null;
                }
            }
            return new RecordedDefinitions(
                    added, removed, newSingletons, List.copyOf(now.subList(sources.size(), now.size())));
        }
    }
}
