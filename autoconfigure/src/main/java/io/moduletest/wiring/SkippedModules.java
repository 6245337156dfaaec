package io.moduletest.wiring;

import io.moduletest.beans.BeanMethodCode;
import io.moduletest.beans.DependencyPoint;
import io.moduletest.modules.ModuleCompleter;
import io.moduletest.setup.ModuleSpec;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Profile;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;
import org.springframework.util.ObjectUtils;

/** The named modules that their conditions have switched off, and what would switch them on. */
@API(status = API.Status.INTERNAL)
public record SkippedModules(ModuleSpec spec, DefaultListableBeanFactory beans) {

    /** Whether a class is named, and has no definition. */
    boolean contains(Class<?> module) {
        return spec.modules().contains(module)
                && !spec.mock().contains(module)
                && !ModuleSpec.isDerived(module)
                && Arrays.stream(beans.getBeanNamesForType(module, true, false))
                        .noneMatch(beans::containsBeanDefinition);
    }

    /** Whether one of them would have served a point. Infrastructure does not depend on the module that defines it too. */
    boolean wouldServe(DependencyPoint point) {
        Class<?> type = point.type().raw();
        return !spec.mock().contains(type)
                && (!ModuleCompleter.isAlwaysReal(type) || spec.modules().contains(type))
                && spec.modulesDefining(point).anyMatch(this::contains);
    }

    /** For the report. */
    public List<String> describe() {
        return spec.modules().stream()
                .filter(module -> MergedAnnotations.from(module).isPresent(Conditional.class) && contains(module))
                .map(module -> explain(module, module))
                .toList();
    }

    /** Null unless a named class has the point's type, or a {@code @Bean} method for it. */
    @Nullable
    String explain(DependencyPoint point) {
        Class<?> module = point.isQualified()
                ? null
                : spec.modulesDefining(point).findFirst().orElse(null);
        if (module == null) {
            return null;
        }
        return explain(
                module,
                contains(module)
                        ? module
                        : BeanMethodCode.allIn(module).stream()
                                .filter(method -> point.type().raw().isAssignableFrom(method.getReturnType()))
                                .<AnnotatedElement>map(method -> method)
                                .findFirst()
                                .orElse(module));
    }

    private String explain(Class<?> module, AnnotatedElement conditional) {
        List<String> fixes = new ArrayList<>();
        MergedAnnotations annotations = MergedAnnotations.from(conditional);
        annotations.stream(Profile.class).forEach(profile -> addProfile(profile.getStringArray("value"), fixes));
        annotations.stream()
                .filter(annotation -> annotation.getType().getSimpleName().matches("ConditionalOn(Boolean)?Property"))
                .forEach(property -> addProperties(property, fixes));
        if (fixes.isEmpty()) {
            annotations.stream(Conditional.class)
                    .map(MergedAnnotation::getRoot)
                    .distinct()
                    .forEach(root -> fixes.add("@" + root.getType().getSimpleName()
                            + root.getValue("value")
                                    .map(value -> "(" + ObjectUtils.nullSafeToString(value) + ")")
                                    .orElse("")
                            + " to match"));
        }
        return "%s is named as a module, but %s @Profile or @Conditional does not match. It needs %s.%s"
                .formatted(
                        module.getSimpleName(),
                        conditional instanceof Method method ? method.getName() + "()'s" : "its",
                        String.join(", and ", fixes),
                        conditional instanceof Method
                                ? ""
                                : " To load it as it is, add unconditional = true to @ModuleTest.");
    }

    private void addProfile(String[] expressions, List<String> fixes) {
        if (!environment().matchesProfiles(expressions)) {
            fixes.add(Stream.of(expressions)
                    .filter(name -> name.matches("[^!&|()]+"))
                    .findFirst()
                    .map(name -> "the profile '%1$s': add @ActiveProfiles(\"%1$s\")".formatted(name))
                    .orElse("profiles that match '%s', and %s are active"
                            .formatted(
                                    String.join("' or '", expressions),
                                    Arrays.toString(environment().getActiveProfiles()))));
        }
    }

    private void addProperties(MergedAnnotation<?> condition, List<String> fixes) {
        String prefix = condition.getString("prefix").replaceFirst("([^.])$", "$1.");
        String wanted = String.valueOf(condition.getValue("havingValue").orElse(""));
        for (String name : condition.getStringArray(condition.getStringArray("name").length > 0 ? "name" : "value")) {
            String value = environment().getProperty(prefix + name);
            boolean matches = value == null
                    ? condition.getBoolean("matchIfMissing")
                    : wanted.isEmpty() ? !value.equalsIgnoreCase("false") : value.equalsIgnoreCase(wanted);
            if (!matches) {
                fixes.add("the property '%1$s': add properties = \"%1$s=%2$s\""
                        .formatted(prefix + name, wanted.isEmpty() ? "true" : wanted));
            }
        }
    }

    private Environment environment() {
        return beans.getBean(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME, Environment.class);
    }
}
