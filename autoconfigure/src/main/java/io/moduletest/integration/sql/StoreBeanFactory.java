package io.moduletest.integration.sql;

import io.moduletest.beans.DependencyPoint;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.TypeConverter;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.util.ReflectionUtils;

/**
 * The bean factory of a {@link SharedStore}, which also makes what Hibernate keeps for good, such as an identifier generator or
 * a user type. Such an object outlives a test, so what it injects is a proxy that leads to the running test's bean.
 */
final class StoreBeanFactory extends DefaultListableBeanFactory {

    private static final long serialVersionUID = 1;

    private final transient SharedStore store;

    StoreBeanFactory(SharedStore store) {
        this.store = store;
    }

    @Override
    public @Nullable Object resolveDependency(
            DependencyDescriptor point,
            @Nullable String beanName,
            @Nullable Set<String> injected,
            @Nullable TypeConverter converter) {
        if (store.helpers().stream().noneMatch(point.getMember().getDeclaringClass()::isAssignableFrom)) {
            return super.resolveDependency(point, beanName, injected, converter);
        }
        Class<?> type = point.getDependencyType();
        if (!DependencyPoint.isRequired(point) || !canProxy(type)) {
            return store.keep(point);
        }
        ProxyFactory proxy = new ProxyFactory();
        proxy.setTargetSource(new TargetSource() {
            @Override
            public Class<?> getTargetClass() {
                return type;
            }

            @Override
            public @Nullable Object getTarget() {
                return store.isStarted() ? store.lease().dependency(point) : store.keep(point);
            }
        });
        proxy.setProxyTargetClass(true);
        return proxy.getProxy(getBeanClassLoader());
    }

    /** Spring cannot subclass a class of the JDK. */
    private static boolean canProxy(Class<?> type) {
        return (type.isInterface() || !type.getModule().isNamed())
                && !type.isSealed()
                && !Modifier.isFinal(type.getModifiers())
                && Arrays.stream(ReflectionUtils.getAllDeclaredMethods(type))
                        .noneMatch(method ->
                                Modifier.isFinal(method.getModifiers()) && method.getDeclaringClass() != Object.class);
    }
}
