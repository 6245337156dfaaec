package io.moduletest.beans;

import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Says which defined beans Spring would inject at a point, without creating any. */
@API(status = API.Status.INTERNAL)
public final class BeanCandidates {

    private BeanCandidates() {}

    public static List<String> of(DependencyPoint dependency, DefaultListableBeanFactory beans) {
        String byName = dependency.qualifier() != null ? dependency.qualifier() : dependency.name();
        if (dependency.byName() && beans.containsBeanDefinition(beans.canonicalName(byName))) {
            return List.of(beans.canonicalName(byName));
        }
        if (dependency.byName() && dependency.qualifier() != null) {
            return List.of();
        }
        String[] ofType = beans.getBeanNamesForType(dependency.type().raw(), true, false);
        List<String> found = matching(ofType, dependency.descriptor(), beans);
        return found.isEmpty() && ofType.length > 0
                ? matching(ofType, dependency.descriptor().forFallbackMatch(), beans)
                : found;
    }

    private static List<String> matching(
            String[] names, DependencyDescriptor descriptor, DefaultListableBeanFactory beans) {
        return Arrays.stream(names)
                .filter(name -> beans.isAutowireCandidate(name, descriptor))
                .toList();
    }

    /** The primary one, or else the one of the point's name, or else all. */
    public static List<String> narrow(
            List<String> candidates, DependencyPoint dependency, DefaultListableBeanFactory beans) {
        List<String> primary =
                candidates.stream().filter(name -> isPrimary(name, beans)).toList();
        if (!primary.isEmpty()) {
            return primary;
        }
        String named = beans.canonicalName(dependency.name());
        return candidates.contains(named) ? List.of(named) : candidates;
    }

    /** Whether a bean exists, and {@code mock} has not replaced it. */
    public static boolean isReal(String name, DefaultListableBeanFactory beans) {
        String own = beans.canonicalName(name);
        return beans.containsBeanDefinition(own)
                ? !beans.getBeanDefinition(own).hasAttribute(ModuleBean.MOCKED)
                : beans.containsBean(name);
    }

    public static boolean isMock(@Nullable Object bean) {
        return bean != null
                && Mockito.mockingDetails(bean).isMock()
                && !Mockito.mockingDetails(bean).isSpy();
    }

    public static boolean isPrimary(String name, DefaultListableBeanFactory beans) {
        return beans.containsBeanDefinition(name)
                && beans.getBeanDefinition(name).isPrimary();
    }

    /**
     * The candidates of one of a bean's points, without those that cannot be meant: the bean itself where it would
     * be its own delegate, and a bean that another of its points takes by name.
     */
    public static List<String> of(DependencyPoint dependency, ModuleBean bean, DefaultListableBeanFactory beans) {
        List<String> found = new ArrayList<>(of(dependency, beans));
        if (dependency.need() != DependencyPoint.Need.REQUIRED) {
            return found;
        }
        if (!maySelfInject(dependency, bean, beans)) {
            found.remove(bean.name());
        }
        for (DependencyPoint other : bean.dependencies()) {
            String taken = beans.canonicalName(other.name());
            if (dependency.isTwinOf(other)
                    && !taken.equals(beans.canonicalName(dependency.name()))
                    && !isPrimary(taken, beans)) {
                found.remove(taken);
            }
        }
        return found;
    }

    private static boolean maySelfInject(
            DependencyPoint dependency, ModuleBean bean, DefaultListableBeanFactory beans) {
        DependencyDescriptor point = dependency.descriptor();
        boolean deferred =
                DependencyPoint.isLazy(point) || !point.getDeclaredType().isAssignableFrom(bean.instanceType());
        boolean afterConstruction = !(point.getMember() instanceof Constructor)
                && !point.getMember().equals(bean.beanMethod());
        return deferred
                || (afterConstruction
                        && (beans.isAllowCircularReferences()
                                || dependency.type().raw() == bean.type()));
    }
}
