package io.moduletest.infrastructure;

import io.moduletest.support.ClassTraits;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.CachePut;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.Caching;
import org.springframework.cache.interceptor.AbstractCacheResolver;
import org.springframework.cache.interceptor.CacheOperationInvocationContext;
import org.springframework.cache.interceptor.KeyGenerator;
import org.springframework.cache.interceptor.SimpleKey;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.util.ReflectionUtils;

/** Supplies the beans that {@code @Transactional} and the cache annotations name, and that are in other modules. */
final class NamedHelpers {

    private static final String CACHE = "org.springframework.cache.annotation.";
    private static final List<String> CACHING = Stream.of(
                    "Cacheable", "CachePut", "CacheEvict", "CacheConfig", "Caching")
            .map(CACHE::concat)
            .toList();

    private NamedHelpers() {}

    /** The key generators and cache resolvers, which are the application's own code. */
    static Set<String> writtenFor(Class<?> type) {
        Set<String> names = names(List.of(type), CACHING, "keyGenerator");
        names.addAll(names(List.of(type), CACHING, "cacheResolver"));
        return names;
    }

    static void supply(List<Class<?>> types, DefaultListableBeanFactory beans) {
        alias("transactionManager", names(types, List.of(CoreParts.TRANSACTIONAL), "transactionManager"), beans);
        alias("cacheManager", names(types, CACHING, "cacheManager"), beans);
        names(types, CACHING, "keyGenerator").forEach(name -> define(name, ArgumentKeys.class, beans));
        names(types, CACHING, "cacheResolver").forEach(name -> define(name, NamedCaches.class, beans));
    }

    private static void alias(String bean, Set<String> names, DefaultListableBeanFactory beans) {
        for (String name : names) {
            if (beans.containsBeanDefinition(bean) && !beans.isBeanNameInUse(name)) {
                beans.registerAlias(bean, name);
            }
        }
    }

    private static void define(String name, Class<?> type, DefaultListableBeanFactory beans) {
        if (!beans.isBeanNameInUse(name)) {
            RootBeanDefinition definition = new RootBeanDefinition(type);
            definition.setLazyInit(true);
            beans.registerBeanDefinition(name, definition);
        }
    }

    private static Set<String> names(List<Class<?>> types, List<String> annotations, String attribute) {
        return types.stream()
                .flatMap(type -> annotations.stream().flatMap(annotation -> ClassTraits.annotations(type, annotation)))
                .flatMap(NamedHelpers::ungrouped)
                .map(annotation -> annotation.getString(attribute))
                .filter(name -> !name.isEmpty())
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private static Stream<MergedAnnotation<?>> ungrouped(MergedAnnotation<?> annotation) {
        return annotation.getType() != Caching.class
                ? Stream.of(annotation)
                : Stream.of(
                                annotation.getAnnotationArray("cacheable", Cacheable.class),
                                annotation.getAnnotationArray("put", CachePut.class),
                                annotation.getAnnotationArray("evict", CacheEvict.class))
                        .flatMap(Arrays::stream);
    }

    /** Keys by the arguments, so that an eviction finds its entry, but never gives one method another's result. */
    static final class ArgumentKeys implements KeyGenerator {

        @Override
        @SuppressWarnings("NullAway") // On Java 17 it cannot read the annotations of the key's array.
        public Object generate(Object target, Method method, @Nullable Object... arguments) {
            long cached = Arrays.stream(ReflectionUtils.getUniqueDeclaredMethods(
                            target.getClass(), ReflectionUtils.USER_DECLARED_METHODS))
                    .filter(other -> isCacheable(other)
                            || (Modifier.isPublic(other.getModifiers()) && isCacheable(target.getClass())))
                    .count();
            return List.of(cached > 1 ? method : target.getClass(), new SimpleKey(arguments));
        }

        private static boolean isCacheable(AnnotatedElement element) {
            Caching group = AnnotatedElementUtils.findMergedAnnotation(element, Caching.class);
            return AnnotatedElementUtils.hasAnnotation(element, Cacheable.class)
                    || (group != null && group.cacheable().length > 0);
        }
    }

    /** The caches that the annotation names, or else one for the class. */
    static final class NamedCaches extends AbstractCacheResolver {

        NamedCaches(CacheManager manager) {
            super(manager);
        }

        @Override
        protected Collection<String> getCacheNames(CacheOperationInvocationContext<?> call) {
            Set<String> names = call.getOperation().getCacheNames();
            return names.isEmpty() ? Set.of(call.getTarget().getClass().getName()) : names;
        }
    }
}
