package io.moduletest.integration.data;

import static io.moduletest.infrastructure.InfrastructurePart.boot;

import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.modules.MockConnections;
import io.moduletest.modules.ModuleRules;
import io.moduletest.values.ValueRules;
import io.moduletest.values.ValueWrapper;
import io.moduletest.web.WebParts;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.PropertyValue;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConstructorArgumentValues;
import org.springframework.beans.factory.config.RuntimeBeanReference;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * Spring Data's common parts: a repository whose store is absent is a mock, and declared answers can be pages.
 */
final class SpringDataIntegration implements ModuleRules, InfrastructureRules, ValueRules {

    private static final String SPRING_DATA = "org.springframework.data.";

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(InfrastructurePart.of(boot(
                        "autoconfigure.data.web.SpringDataWebAutoConfiguration",
                        "data.autoconfigure.web.DataWebAutoConfiguration"))
                .joining(WebParts.WEB));
    }

    @Override
    public @Nullable ValueWrapper wrapperOf(Class<?> type) {
        return switch (type.getName()) {
            case SPRING_DATA + "domain.Page",
                    SPRING_DATA + "domain.PageImpl",
                    SPRING_DATA + "domain.Slice",
                    SPRING_DATA + "util.Streamable" -> new PageWrapper();
            default -> null;
        };
    }

    @Override
    public boolean hasAllProperties(Class<?> type) {
        return type.getName().equals(SPRING_DATA + "domain.Pageable");
    }

    @Override
    public boolean lacksStore(String name, DefaultListableBeanFactory beans) {
        BeanDefinition definition = beans.getBeanDefinition(name);
        String className = String.valueOf(definition.getBeanClassName());
        return className.startsWith(SPRING_DATA)
                && !className.startsWith(SPRING_DATA + "jpa.")
                && refersToAbsentBean(definition, beans);
    }

    private static boolean refersToAbsentBean(@Nullable Object value, DefaultListableBeanFactory beans) {
        if (value instanceof RuntimeBeanReference reference) {
            Class<?> type = reference.getBeanType();
            return type != null
                    ? !MockConnections.hasWorking(type, beans)
                    : !MockConnections.works(reference.getBeanName(), beans);
        }
        if (!(value instanceof BeanDefinition definition)) {
            return false;
        }
        ConstructorArgumentValues arguments = definition.getConstructorArgumentValues();
        return Stream.concat(
                                arguments.getIndexedArgumentValues().values().stream(),
                                arguments.getGenericArgumentValues().stream())
                        .anyMatch(argument -> refersToAbsentBean(argument.getValue(), beans))
                || definition.getPropertyValues().stream()
                        .anyMatch((PropertyValue property) -> refersToAbsentBean(property.getValue(), beans));
    }
}
