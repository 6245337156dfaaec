package io.moduletest.modules;

import io.moduletest.beans.ModuleBean;
import io.moduletest.infrastructure.SliceInfrastructure;
import io.moduletest.scope.PackageClaims;
import io.moduletest.setup.SpiedBean;
import io.moduletest.time.spring.SliceTime;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.apiguardian.api.API;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;

/**
 * Lets {@code @MockitoSpyBean} reach what the slice supplies without a definition. Spring picks the beans to spy on before
 * the slice supplies anything, so each gets a placeholder to pick, which gives way to a spy on the real thing.
 */
@API(status = API.Status.INTERNAL)
public final class SpiedSupplies {

    /** Holds whether the spy has asked for the bean by name. */
    private static final String PLACEHOLDER = SpiedSupplies.class.getName();

    private final DefaultListableBeanFactory beans;

    private final Map<String, BeanDefinition> placeholders = new LinkedHashMap<>();

    static void define(List<SpiedBean> spies, DefaultListableBeanFactory beans) {
        for (SpiedBean spy :
                spies.stream().filter(spy -> !isDefined(spy, beans)).toList()) {
            Class<?> type = spy.type().toClass();
            if (ModuleCompleter.isAlwaysReal(type) || PackageClaims.isThisLibrary(type.getName())) {
                RootBeanDefinition definition = new RootBeanDefinition();
                definition.setTargetType(spy.type());
                definition.setQualifiedElement(spy.place());
                definition.setLazyInit(true);
                definition.setAttribute(PLACEHOLDER, !spy.name().isEmpty());
                definition.setAttribute(ModuleBean.INFRASTRUCTURE, true);
                // Among several candidates, Spring takes the one that has the field's name.
                String name = !spy.name().isEmpty()
                        ? spy.name()
                        : spy.place() instanceof Field field && !beans.isBeanNameInUse(field.getName())
                                ? field.getName()
                                : type.getName();
                if (!beans.isBeanNameInUse(name)) {
                    beans.registerBeanDefinition(name, definition);
                }
            }
        }
    }

    /** A fake counts, and becomes a bean like any other. */
    private static boolean isDefined(SpiedBean spy, DefaultListableBeanFactory beans) {
        String[] names = beans.getBeanNamesForType(spy.type(), true, false);
        for (String name : names) {
            if (beans.containsBeanDefinition(name)
                    && beans.getBeanDefinition(name).hasAttribute(ModuleBean.FAKE)) {
                beans.getBeanDefinition(name).setAutowireCandidate(true);
                beans.getMergedBeanDefinition(name).setAutowireCandidate(true);
            }
        }
        return names.length > 0
                && (spy.name().isEmpty()
                        || beans.containsBean(spy.name())
                        || !SliceTime.supplies(spy.type().toClass()));
    }

    /** Takes the placeholders out, so that the slice supplies what it would without them. */
    public SpiedSupplies(DefaultListableBeanFactory beans) {
        this.beans = beans;
        for (String name : beans.getBeanDefinitionNames()) {
            if (beans.getBeanDefinition(name).hasAttribute(PLACEHOLDER)) {
                placeholders.put(name, beans.getBeanDefinition(name));
                beans.removeBeanDefinition(name);
            }
        }
    }

    /** {@code spyOn} takes an object and its placeholder's name. */
    public void install(SliceTime time, BiFunction<Object, String, Object> spyOn) {
        placeholders.forEach((name, placeholder) -> {
            Class<?> type = placeholder.getResolvableType().toClass();
            boolean byName = Boolean.TRUE.equals(placeholder.getAttribute(PLACEHOLDER));
            String supplied = Arrays.stream(beans.getBeanNamesForType(type, true, false))
                    .filter(other ->
                            beans.containsSingleton(other) && (byName ? other.equals(name) : !isPlaceholder(other)))
                    .min(Comparator.comparing(other -> !other.equals(name)))
                    .orElse(null);
            if (supplied != null) {
                Object spy = spyOn.apply(beans.getBean(supplied), name);
                beans.destroySingleton(supplied);
                beans.registerSingleton(supplied, spy);
                beans.registerAlias(supplied, name);
                return;
            }
            RootBeanDefinition definition = (RootBeanDefinition) placeholder;
            // It must not compete for points that it would not have got.
            definition.setDefaultCandidate(!byName);
            definition.setFallback(true);
            definition.setInstanceSupplier(() -> SliceInfrastructure.create(type, beans));
            beans.registerBeanDefinition(name, definition);
            if (SliceTime.supplies(type)) {
                beans.registerSingleton(name, spyOn.apply(time.supply(type, name), name));
            }
        });
    }

    private boolean isPlaceholder(String name) {
        return beans.containsBeanDefinition(name)
                && beans.getBeanDefinition(name).hasAttribute(PLACEHOLDER);
    }
}
