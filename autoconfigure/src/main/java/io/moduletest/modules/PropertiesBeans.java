package io.moduletest.modules;

import io.moduletest.beans.ModuleBean;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Objects;
import org.apiguardian.api.API;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindingPostProcessor;
import org.springframework.boot.context.properties.ConstructorBound;
import org.springframework.boot.context.properties.bind.BindConstructorProvider;
import org.springframework.boot.context.properties.bind.BindMethod;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.stereotype.Component;

/** Defines {@code @ConfigurationProperties} beans that the application would have found by its scan. */
@API(status = API.Status.INTERNAL)
public final class PropertiesBeans {

    // Where Boot notes on a definition how it is bound.
    private static final String BIND_METHOD = BindMethod.class.getName();

    private PropertiesBeans() {}

    public static boolean isProperties(Class<?> type) {
        return !Modifier.isAbstract(type.getModifiers())
                && AnnotatedElementUtils.hasAnnotation(type, ConfigurationProperties.class);
    }

    static boolean isValueObject(BeanDefinition definition) {
        return definition.getAttribute(BIND_METHOD) == BindMethod.VALUE_OBJECT;
    }

    static void bindThroughConstructor(String name, AbstractBeanDefinition definition, BeanFactory beans) {
        Class<?> type = definition.getBeanClass();
        definition.setInstanceSupplier(() -> ConstructorBound.from(beans, name, type));
    }

    /** Returns the bean's name. */
    static String register(Class<?> type, DefaultListableBeanFactory beans) {
        boolean component = AnnotatedElementUtils.hasAnnotation(type, Component.class);
        String prefix = Objects.requireNonNull(
                        AnnotatedElementUtils.findMergedAnnotation(type, ConfigurationProperties.class))
                .prefix();
        String usual = component ? ModuleBean.defaultName(type) : prefix + "-" + type.getName();
        String name = prefix.isEmpty() || beans.isBeanNameInUse(usual) ? type.getName() : usual;
        RootBeanDefinition definition = new RootBeanDefinition(type);
        definition.setAttribute(PropertiesBeans.class.getName(), true);
        if (!component && BindConstructorProvider.DEFAULT.getBindConstructor(Bindable.of(type), false) != null) {
            definition.setAttribute(BIND_METHOD, BindMethod.VALUE_OBJECT);
            bindThroughConstructor(name, definition, beans);
        }
        beans.registerBeanDefinition(name, definition);
        return name;
    }

    /** Whether a bean is one that {@link #register} defined, and so not the module's own. */
    public static boolean isAdded(BeanDefinition definition) {
        return definition.hasAttribute(PropertiesBeans.class.getName());
    }

    static boolean needsBinding(ModuleBean bean) {
        Method method = bean.beanMethod();
        return isProperties(bean.instanceType())
                || (method != null && AnnotatedElementUtils.hasAnnotation(method, ConfigurationProperties.class));
    }

    /** For a type that nothing was known to need until the context was running. */
    public static Object createLate(Class<?> type, DefaultListableBeanFactory beans) {
        String processor = ConfigurationPropertiesBindingPostProcessor.BEAN_NAME;
        if (!beans.containsBeanDefinition(processor)) {
            ConfigurationPropertiesBindingPostProcessor.register(beans);
            beans.addBeanPostProcessor(beans.getBean(processor, BeanPostProcessor.class));
        }
        return beans.getBean(register(type, beans));
    }
}
