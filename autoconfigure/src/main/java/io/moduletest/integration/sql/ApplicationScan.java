package io.moduletest.integration.sql;

import io.moduletest.beans.ModuleBean;
import io.moduletest.setup.SliceSetup;
import io.moduletest.support.ClassNames;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.SimpleBeanDefinitionRegistry;
import org.springframework.boot.test.context.TestComponent;
import org.springframework.context.annotation.AnnotatedBeanDefinitionReader;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.io.ClassPathResource;
import org.springframework.stereotype.Component;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * Finds the classes that configure an application's store, with annotations such as {@code @EntityScan} and
 * {@code @EnableJpaAuditing}. They are seldom among the modules, and do not load: only what they say of the store counts.
 */
final class ApplicationScan {

    private static final List<String> MARKS = List.of(
            "/EntityScan;", "/EnableJpa", "/EnableJdbc", "/EnableEnvers", "/AbstractJdbcConfiguration", "/MapperScan");

    private static final Map<List<Object>, List<Class<?>>> FOUND = new ConcurrentHashMap<>();

    private ApplicationScan() {}

    /** The slice's own first, and then those of the application whose conditions hold. */
    static List<Class<?>> configurationsOf(DefaultListableBeanFactory beans, SliceSetup setup) {
        Set<Class<?>> found = new LinkedHashSet<>();
        for (ModuleBean bean : ModuleBean.in(beans, setup.test().application())) {
            if (bean.isConfiguration()) {
                found.add(bean.type());
            }
        }
        for (String root : new TreeSet<>(setup.test().application().roots())) {
            for (Class<?> type : configurationsUnder(root, setup.test().loader())) {
                SimpleBeanDefinitionRegistry trial = new SimpleBeanDefinitionRegistry();
                new AnnotatedBeanDefinitionReader(trial, setup.environment().newEnvironment())
                        .registerBean(type, "trial");
                if (trial.containsBeanDefinition("trial")
                        && !setup.test().spec().mock().contains(type)) {
                    found.add(type);
                }
            }
        }
        return List.copyOf(found);
    }

    static List<Class<?>> configurationsUnder(String root, ClassLoader loader) {
        // A package such as 'com' is in most libraries' jars too.
        return FOUND.computeIfAbsent(
                List.of(root, loader),
                key -> ClassNames.under(root.contains(".") ? root : "", loader).stream()
                        .filter(name -> name.startsWith(root + ".") && isMarked(name, loader))
                        .sorted()
                        .<Class<?>>map(name -> ClassUtils.resolveClassName(name, loader))
                        .filter(ApplicationScan::isApplications)
                        .toList());
    }

    /** Searching the bytes is much cheaper than parsing them. */
    private static boolean isMarked(String name, ClassLoader loader) {
        try {
            String bytes = new ClassPathResource(name.replace('.', '/') + ".class", loader)
                    .getContentAsString(StandardCharsets.ISO_8859_1);
            return MARKS.stream().anyMatch(bytes::contains);
        } catch (IOException ex) {
            throw new UncheckedIOException("Cannot read the class file of " + name, ex);
        }
    }

    private static boolean isApplications(Class<?> type) {
        MergedAnnotations annotations = MergedAnnotations.from(type);
        Class<?> outer = type.getEnclosingClass();
        return annotations.isPresent(Component.class)
                && !annotations.isPresent(TestComponent.class)
                && (outer == null || isApplications(outer));
    }

    /** The packages that a scanning annotation covers. */
    static List<String> packagesOf(MergedAnnotation<?> scan, Class<?> configuration) {
        List<String> packages = new ArrayList<>();
        for (String attribute : List.of("value", "basePackages")) {
            for (String names : scan.getStringArray(attribute)) {
                Collections.addAll(packages, StringUtils.tokenizeToStringArray(names, ",; "));
            }
        }
        Arrays.stream(scan.getClassArray("basePackageClasses"))
                .map(Class::getPackageName)
                .forEach(packages::add);
        return packages.isEmpty() ? List.of(configuration.getPackageName()) : packages;
    }
}
