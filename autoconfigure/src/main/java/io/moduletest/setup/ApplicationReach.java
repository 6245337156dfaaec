package io.moduletest.setup;

import io.moduletest.beans.ModuleBean;
import io.moduletest.beans.TestedApplication;
import io.moduletest.scope.ApplicationCode;
import io.moduletest.scope.PackageClaims;
import io.moduletest.time.core.Timeline;
import io.moduletest.time.core.WaitSite;
import io.moduletest.time.hooks.Redirection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * What a slice's beans show to be the application's, besides its own packages and its build: the packages that it scans, and
 * the supertypes of its beans.
 *
 * @param beanClasses the names of the application's bean classes and of their superclasses
 */
@API(status = API.Status.INTERNAL)
public record ApplicationReach(ApplicationCode code, Set<String> beanClasses) {

    private static final Pattern SCANS = Pattern.compile(".*Scan|Enable.*");

    /** Call it once the definitions are complete, and before any of the application's beans is made. */
    public static void extend(SliceSetup setup, DefaultListableBeanFactory beans, Environment environment) {
        Timeline timeline = Timeline.current();
        if (timeline != null) {
            ApplicationReach reach = setup.test()
                    .shared(
                            List.of(setup.environment(), List.of(beans.getBeanDefinitionNames())),
                            ApplicationReach.class,
                            () -> of(timeline.code, setup.test(), beans, environment));
            Redirection.extend(timeline, reach.code, reach.beanClasses);
        }
    }

    private static ApplicationReach of(
            ApplicationCode known, TestClassSetup test, DefaultListableBeanFactory beans, Environment environment) {
        ApplicationReach reach = new ApplicationReach(new ApplicationCode(Set.of(), Set.of()), new HashSet<>());
        reach.code.addAll(known);
        for (String name : test.application().classNames()) {
            reach.addScans(ClassUtils.resolveClassName(name, test.loader()), environment);
        }
        List<Class<?>> types = new ArrayList<>();
        for (ModuleBean bean : ModuleBean.in(beans, test.application())) {
            types.add(bean.instanceType());
            types.addAll(bean.hiddenTypes(test.application()));
        }
        // A library's bean is no reason to claim what it extends or scans. A class comes after the one that scans it.
        for (Class<?> type : types) {
            if (reach.code.contains(type.getName())) {
                reach.addScans(type, environment);
                reach.addWithSupertypes(type);
            }
        }
        return reach;
    }

    private void addScans(Class<?> type, Environment environment) {
        for (MergedAnnotation<?> scan : MergedAnnotations.from(type, MergedAnnotations.SearchStrategy.SUPERCLASS)) {
            if (SCANS.matcher(scan.getType().getSimpleName()).matches()
                    && scan.getValue("basePackages").isPresent()) {
                Stream.of("value", "basePackages", "basePackageClasses")
                        .flatMap(attribute -> scan.getValue(attribute).stream())
                        .flatMap(value -> packagesIn(value, environment))
                        .filter(name -> !name.isEmpty() && !isForeign(name + "."))
                        .forEach(code::addPackage);
            }
        }
    }

    /** Of a pattern, the package before its first wildcard. */
    private static Stream<String> packagesIn(Object value, Environment environment) {
        if (value instanceof Class<?>[] markers) {
            return Arrays.stream(markers).map(Class::getPackageName);
        }
        String names = value instanceof String[] listed ? String.join(",", listed) : "";
        return Arrays.stream(StringUtils.tokenizeToStringArray(environment.resolvePlaceholders(names), ",; \t\n"))
                .map(name -> name.replaceFirst("\\.?[^.]*[*?].*", ""));
    }

    private void addWithSupertypes(@Nullable Class<?> type) {
        if (type != null && (code.contains(type.getName()) || !(isOfJdk(type) || isForeign(type.getName())))) {
            code.addFileOf(type.getName());
            if (!type.isInterface()) {
                beanClasses.add(type.getName());
            }
            addWithSupertypes(type.getSuperclass());
            Arrays.stream(type.getInterfaces()).forEach(this::addWithSupertypes);
        }
    }

    private static boolean isForeign(String name) {
        return TestedApplication.isSpring(name)
                || name.startsWith("jakarta.")
                || PackageClaims.isThisLibrary(name)
                || PackageClaims.isUnder(name, WaitSite.REAL);
    }

    private static boolean isOfJdk(Class<?> type) {
        return type.getClassLoader() == null || type.getClassLoader() == ClassLoader.getPlatformClassLoader();
    }
}
