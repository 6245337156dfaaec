package io.moduletest.modules;

import io.moduletest.mocks.SliceMocks;
import java.beans.PropertyDescriptor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.Set;
import org.apiguardian.api.API;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.util.ReflectionUtils;

/** Gives a mock the values that an expression reads from it, since it has to stay a mock for its other methods. */
@API(status = API.Status.INTERNAL)
public final class KeptValues {

    private static final String PROPERTIES = KeptValues.class.getName();

    private KeptValues() {}

    static void mark(BeanDefinition mock, Set<String> members) {
        String[] properties =
                members.stream().filter(member -> !member.endsWith("()")).toArray(String[]::new);
        if (properties.length > 0) {
            mock.setAttribute(PROPERTIES, properties);
        }
    }

    /** Takes them from an instance that is constructed and injected, and never initialized. */
    public static void copyTo(
            Object mock, BeanDefinition definition, DefaultListableBeanFactory beans, SliceMocks mocks) {
        Class<?> type = definition.getResolvableType().toClass();
        if (!(definition.getAttribute(PROPERTIES) instanceof String[] properties)
                || Modifier.isAbstract(type.getModifiers())
                || type.isRecord()) {
            return;
        }
        Object real = beans.autowire(type, AutowireCapableBeanFactory.AUTOWIRE_NO, false);
        ReflectionUtils.doWithFields(
                type,
                field -> field.set(mock, field.get(real)),
                field -> !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible());
        Set<Method> getters = new HashSet<>();
        for (String property : properties) {
            PropertyDescriptor descriptor = BeanUtils.getPropertyDescriptor(type, property);
            if (descriptor != null && descriptor.getReadMethod() != null) {
                getters.add(descriptor.getReadMethod());
            }
        }
        mocks.keepReal(mock, getters);
    }
}
