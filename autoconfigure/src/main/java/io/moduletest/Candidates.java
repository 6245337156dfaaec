package io.moduletest;

import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Says which defined beans Spring would inject at a point, without creating any. */
final class Candidates {

    private Candidates() {}

    static List<String> of(Dependency dependency, DefaultListableBeanFactory beans) {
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
    static List<String> narrow(List<String> candidates, Dependency dependency, DefaultListableBeanFactory beans) {
        List<String> primary =
                candidates.stream().filter(name -> isPrimary(name, beans)).toList();
        if (!primary.isEmpty()) {
            return primary;
        }
        String named = beans.canonicalName(dependency.name());
        return candidates.contains(named) ? List.of(named) : candidates;
    }

    /** Whether a bean exists, and {@code mock} has not replaced it. */
    static boolean isReal(String name, DefaultListableBeanFactory beans) {
        String own = beans.canonicalName(name);
        return beans.containsBeanDefinition(own)
                ? !beans.getBeanDefinition(own).hasAttribute(ModuleBean.MOCKED)
                : beans.containsBean(name);
    }

    static boolean isPrimary(String name, DefaultListableBeanFactory beans) {
        return beans.containsBeanDefinition(name)
                && beans.getBeanDefinition(name).isPrimary();
    }

    /**
     * The candidates of one of a bean's points, without those that cannot be meant: the bean itself where it would
     * be its own delegate, and a bean that another of its points takes by name.
     */
    static List<String> of(Dependency dependency, ModuleBean bean, DefaultListableBeanFactory beans) {
        List<String> found = new ArrayList<>(of(dependency, beans));
        if (dependency.need() != Dependency.Need.REQUIRED) {
            return found;
        }
        if (!maySelfInject(dependency, bean, beans)) {
            found.remove(bean.name());
        }
        for (Dependency other : bean.dependencies()) {
            String taken = beans.canonicalName(other.name());
            if (dependency.isTwinOf(other)
                    && !taken.equals(beans.canonicalName(dependency.name()))
                    && !isPrimary(taken, beans)) {
                found.remove(taken);
            }
        }
        return found;
    }

    private static boolean maySelfInject(Dependency dependency, ModuleBean bean, DefaultListableBeanFactory beans) {
        DependencyDescriptor point = dependency.descriptor();
        boolean deferred = Dependency.isLazy(point) || !point.getDeclaredType().isAssignableFrom(bean.instanceType());
        boolean afterConstruction = !(point.getMember() instanceof Constructor)
                && !point.getMember().equals(bean.beanMethod());
        return deferred
                || (afterConstruction
                        && (beans.isAllowCircularReferences()
                                || dependency.type().raw() == bean.type()));
    }
}
