package io.moduletest.http;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.ClassUtils;

/**
 * Foresees that a bean will read a {@code url-property}, so that WireMock can start while Spring does. A miss costs only
 * time: the server then starts when the property is read.
 */
final class LikelyUse {

    /** The placeholders and prefixes that a class reads, each in a form that starts the names it covers. */
    private static final ClassValue<List<String>> READS = new ClassValue<>() {
        @Override
        protected List<String> computeValue(Class<?> type) {
            return reads(type);
        }
    };

    private LikelyUse() {}

    static boolean in(ConfigurableListableBeanFactory beans, Collection<Service> services) {
        List<String> properties = new ArrayList<>();
        for (Service service : services) {
            if (!service.settings().passthrough()) {
                for (String property : service.settings().urlProperties()) {
                    properties.add(UrlProperties.relax(property) + ".");
                }
            }
        }
        for (String name : properties.isEmpty() ? new String[0] : beans.getBeanDefinitionNames()) {
            for (String read : reads(beans.getBeanDefinition(name), beans)) {
                for (String property : properties) {
                    if (property.startsWith(read)) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private static List<String> reads(BeanDefinition definition, ConfigurableListableBeanFactory beans) {
        String className = definition.getBeanClassName();
        if (className == null || className.startsWith("org.springframework.") || definition.isLazyInit()) {
            return List.of();
        }
        try {
            return READS.get(ClassUtils.getUserClass(ClassUtils.forName(className, beans.getBeanClassLoader())));
        } catch (ClassNotFoundException | LinkageError ex) {
            // Spring reports it, with the bean's name.
            return List.of();
        }
    }

    private static List<String> reads(Class<?> type) {
        List<AnnotatedElement> elements = new ArrayList<>(List.of(type.getDeclaredFields()));
        List<Executable> executables = new ArrayList<>(List.of(type.getDeclaredConstructors()));
        executables.addAll(List.of(type.getDeclaredMethods()));
        for (Executable executable : executables) {
            elements.add(executable);
            elements.addAll(List.of(executable.getParameters()));
        }
        elements.add(type);
        List<String> reads = new ArrayList<>();
        for (AnnotatedElement element : elements) {
            Value value = element.getAnnotation(Value.class);
            String[] placeholders =
                    value == null ? new String[0] : value.value().split("\\$\\{", -1);
            for (int i = 1; i < placeholders.length; i++) {
                reads.add(UrlProperties.relax(placeholders[i].split("[:}]", 2)[0]) + ".");
            }
            ConfigurationProperties bound = element.getAnnotation(ConfigurationProperties.class);
            if (bound != null) {
                reads.add(UrlProperties.relax(bound.value() + bound.prefix()) + ".");
            }
        }
        return List.copyOf(reads);
    }
}
