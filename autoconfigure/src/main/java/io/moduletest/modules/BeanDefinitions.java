package io.moduletest.modules;

import io.moduletest.beans.ModuleBean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.annotation.AnnotatedGenericBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConstructorArgumentValues;
import org.springframework.beans.factory.config.RuntimeBeanReference;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.util.ClassUtils;

/** Copies bean definitions from one bean factory to another. */
final class BeanDefinitions {

    private BeanDefinitions() {}

    static AbstractBeanDefinition copy(BeanDefinition original) {
        AbstractBeanDefinition clone = ((AbstractBeanDefinition) original).cloneBeanDefinition();
        if (original instanceof AnnotatedBeanDefinition annotated && !(clone instanceof AnnotatedBeanDefinition)) {
            // A clone loses the metadata, which post-processors read.
            AbstractBeanDefinition copy = new AnnotatedGenericBeanDefinition(annotated.getMetadata());
            copy.overrideFrom(clone);
            return copy;
        }
        return clone;
    }

    /** Whether a definition is nothing but data: it holds no object that two contexts would share by copying it. */
    static boolean isPlain(BeanDefinition definition) {
        if (definition.hasAttribute(ModuleBean.CONSTANT)) {
            return true;
        }
        if (!(definition instanceof AbstractBeanDefinition known)
                || (known.getInstanceSupplier() != null && !PropertiesBeans.isValueObject(known))) {
            return false;
        }
        ConstructorArgumentValues arguments = known.getConstructorArgumentValues();
        return Stream.concat(
                                arguments.getIndexedArgumentValues().values().stream(),
                                arguments.getGenericArgumentValues().stream())
                        .allMatch(argument -> isPlainValue(argument.getValue()))
                && known.getPropertyValues().stream().allMatch(property -> isPlainValue(property.getValue()));
    }

    private static boolean isPlainValue(@Nullable Object value) {
        return value == null
                || value instanceof String
                || value instanceof String[]
                || value instanceof Class
                || value instanceof Enum
                || value instanceof RuntimeBeanReference
                || ClassUtils.isPrimitiveWrapper(value.getClass());
    }

    /** Whether a definition has a {@code ${...}} that only a placeholder configurer would resolve. */
    static boolean hasPlaceholders(BeanDefinition definition) {
        return String.valueOf(definition.getScope()).contains("${")
                || (definition.hasPropertyValues()
                        && !definition.hasAttribute(ModuleBean.CONSTANT)
                        && definition.getPropertyValues().stream()
                                .anyMatch(property -> mayHoldPlaceholder(property.getValue())))
                || (definition.hasConstructorArgumentValues() && !isPlain(definition));
    }

    private static boolean mayHoldPlaceholder(@Nullable Object value) {
        return !isPlainValue(value) || (value instanceof String text && text.contains("${"));
    }
}
