package io.moduletest.integration.jackson;

import io.moduletest.beans.ModuleBean;
import io.moduletest.setup.SliceSetup;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.ApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Boot searches the whole application for Jackson mix-ins in each context. The result is immutable, so tests share it.
 *
 * <p>It exists for speed: the benchmark's controller tests take 30% less time than with a search for each test.
 */
final class SharedMixinScan {

    private static final List<String> MIXIN_BEANS = List.of("jacksonMixinModuleEntries", "jsonMixinModuleEntries");

    private SharedMixinScan() {}

    static void apply(GenericApplicationContext context, SliceSetup setup) {
        for (String name : MIXIN_BEANS) {
            if (context.containsBeanDefinition(name)
                    && context.getBeanDefinition(name).hasAttribute(ModuleBean.INFRASTRUCTURE)) {
                AbstractBeanDefinition definition = (AbstractBeanDefinition) context.getBeanDefinition(name);
                Class<?> owner = ClassUtils.resolveClassName(
                        Objects.requireNonNull(ModuleBean.ownerOf(definition)),
                        setup.test().loader());
                Method scan = ReflectionUtils.findMethod(owner, name, ApplicationContext.class);
                if (scan != null && Modifier.isStatic(scan.getModifiers())) {
                    Supplier<Object> shared = () -> setup.environment()
                            .shared(List.of(name, AutoConfigurationPackages.get(context)), () -> call(scan, context));
                    definition.setInstanceSupplier(shared);
                    ((AbstractBeanDefinition) context.getBeanFactory().getMergedBeanDefinition(name))
                            .setInstanceSupplier(shared);
                }
            }
        }
    }

    private static Object call(Method scan, ApplicationContext context) {
        ReflectionUtils.makeAccessible(scan);
        return Objects.requireNonNull(ReflectionUtils.invokeMethod(scan, null, context));
    }
}
