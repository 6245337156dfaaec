package io.moduletest.wiring;

import io.moduletest.beans.ModuleBean;
import io.moduletest.support.ClassTraits;
import java.lang.reflect.Method;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.util.LambdaSafe;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Applies the modules' customizers to what the slice makes in place of Boot. A customizer is a bean that implements one of
 * Boot's {@code ...Customizer} interfaces, whose one method takes the object.
 */
final class Customizers {

    private static final ClassValue<List<Method>> METHODS = new ClassValue<>() {
        @Override
        protected List<Method> computeValue(Class<?> type) {
            return ClassTraits.of(type).stream()
                    .filter(name -> name.startsWith("org.springframework.boot.") && name.endsWith("Customizer"))
                    .map(name -> ClassUtils.resolveClassName(name, type.getClassLoader()))
                    .filter(Class::isInterface)
                    .flatMap(customizer -> Stream.of(customizer.getDeclaredMethods()))
                    .filter(method -> method.getName().equals("customize")
                            && method.getParameterCount() == 1
                            && method.getParameterTypes()[0] != Object.class)
                    .toList();
        }
    };

    private Customizers() {}

    static void apply(Object supplied, DefaultListableBeanFactory beans) {
        Set<Method> methods = new LinkedHashSet<>();
        for (String name : beans.getBeanDefinitionNames()) {
            Class<?> type = beans.getBeanDefinition(name).hasAttribute(ModuleBean.INFRASTRUCTURE)
                    ? null
                    : beans.getType(name, false);
            if (type != null) {
                METHODS.get(type).stream()
                        .filter(method -> method.getParameterTypes()[0].isInstance(supplied))
                        .forEach(methods::add);
            }
        }
        methods.forEach(method -> apply(method.getDeclaringClass(), method, supplied, beans));
    }

    /** One for a subtype, such as another kind of registry, is passed over. */
    private static <C> void apply(Class<C> type, Method method, Object supplied, DefaultListableBeanFactory beans) {
        LambdaSafe.callbacks(type, beans.getBeanProvider(type).orderedStream().toList(), supplied)
                .invoke(customizer -> ReflectionUtils.invokeMethod(method, customizer, supplied));
    }
}
