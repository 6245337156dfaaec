package io.moduletest.modules;

import io.moduletest.ModuleTest;
import io.moduletest.beans.BeanMethodCode;
import io.moduletest.beans.ModuleBean;
import io.moduletest.beans.ProvidingBeanFactory;
import io.moduletest.beans.TestedApplication;
import io.moduletest.mocks.SliceMocks;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Primary;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.StringUtils;

/** Applies {@link ModuleTest#mock()} to the definitions: each bean that it covers keeps its name and qualifiers, and becomes a mock. */
@API(status = API.Status.INTERNAL)
public final class ListedMocks {

    private final Set<Class<?>> listed;

    private final DefaultListableBeanFactory beans;

    private final TestedApplication application;

    public ListedMocks(Set<Class<?>> listed, DefaultListableBeanFactory beans, TestedApplication application) {
        this.listed = listed;
        this.beans = beans;
        this.application = application;
    }

    static boolean isConfiguration(Class<?> type) {
        return MergedAnnotations.from(type).isPresent(Configuration.class)
                || !BeanMethodCode.allIn(type).isEmpty();
    }

    void hideConfigurations(ModuleMetadata metadata) {
        listed.stream().filter(ListedMocks::isConfiguration).forEach(type -> metadata.hide(type.getName()));
    }

    boolean covers(@Nullable Class<?> type) {
        return type != null && listed.stream().anyMatch(mock -> mock.isAssignableFrom(type));
    }

    /** Defines a mock for each bean that a listed configuration class would have defined for certain. */
    void defineBeansOfConfigurations(Predicate<Class<?>> staysReal) {
        for (Class<?> configuration : listed) {
            for (Method method : BeanMethodCode.allIn(configuration)) {
                Class<?> type = method.getReturnType();
                String[] names = Objects.requireNonNull(AnnotatedElementUtils.findMergedAnnotation(method, Bean.class))
                        .name();
                String name = names.length == 0 ? method.getName() : names[0];
                // A mock of one of Spring's own callbacks would be called by Spring. One that is injected still gets
                // its mock.
                boolean injectedByApplication = !application.isFramework(type.getName()) && !isContainerExtension(type);
                if (injectedByApplication
                        && !staysReal.test(type)
                        && SliceMocks.whyNotMockable(type) == null
                        && !MergedAnnotations.from(method).isPresent(Conditional.class)
                        && !beans.isBeanNameInUse(name)) {
                    RootBeanDefinition mock =
                            mockDefinition(ResolvableType.forMethodReturnType(method, configuration), method);
                    mock.setPrimary(MergedAnnotations.from(method).isPresent(Primary.class));
                    beans.registerBeanDefinition(name, mock);
                }
            }
        }
    }

    private static boolean isContainerExtension(Class<?> type) {
        return Stream.of(FactoryBean.class, BeanPostProcessor.class, BeanFactoryPostProcessor.class)
                .anyMatch(extension -> extension.isAssignableFrom(type));
    }

    /**
     * Defines a mock for each listed type that has none so far. Where a point requires that very type, it gets an
     * automatic mock for each of its generic types and qualifiers instead.
     */
    void defineTheRest(Predicate<Class<?>> hasStandIn) {
        for (Class<?> type : listed) {
            if (isFromContainer(type)) {
                // Spring's own beans go on using the real one.
                RootBeanDefinition mock = mockDefinition(ResolvableType.forClass(type), type);
                mock.setAutowireCandidate(false);
                beans.registerBeanDefinition(nameBesideContainer(type), mock);
            } else if (!hasStandIn.test(type) && beans.getBeanNamesForType(type, true, false).length == 0) {
                define(type);
            }
        }
    }

    private boolean isFromContainer(Class<?> type) {
        String[] names = beans.getBeanNamesForType(type, true, false);
        return names.length == 0
                ? beans instanceof ProvidingBeanFactory slice && slice.provides(type)
                : Arrays.stream(names).noneMatch(beans::containsBeanDefinition);
    }

    /** The name of the mock of something that has no definition to replace, such as the event publisher. */
    public static String nameBesideContainer(Class<?> type) {
        return StringUtils.uncapitalize(type.getSimpleName()) + "#mock";
    }

    void define(String name, ResolvableType type) {
        beans.registerBeanDefinition(name, mockDefinition(type, type.toClass()));
    }

    /** Defines a mock of a type, as if it were listed. */
    void define(Class<?> type) {
        String name = ModuleBean.defaultName(type);
        define(beans.isBeanNameInUse(name) ? type.getName() : name, ResolvableType.forClass(type));
    }

    /** Replaces the definitions of the listed types. */
    public void replaceDefinitions() {
        for (String name : listed.isEmpty() ? new String[0] : beans.getBeanDefinitionNames()) {
            if (beans.containsBeanDefinition(name)
                    && !beans.containsSingleton(name)
                    && !ScopedProxyUtils.isScopedTarget(name)) {
                replaceIfListed(name);
            }
        }
    }

    private void replaceIfListed(String name) {
        BeanDefinition definition = beans.getBeanDefinition(name);
        if (definition.hasAttribute(ModuleBean.MOCKED)
                || definition.hasAttribute(ModuleBean.FAKE)
                || definition.isAbstract()) {
            return;
        }
        String target = ScopedProxyUtils.getTargetBeanName(name);
        ModuleBean bean = ModuleBean.of(beans.containsBeanDefinition(target) ? target : name, beans, application);
        Class<?> declared = beans.getType(name, false);
        Class<?> type =
                covers(declared) ? declared : bean != null && covers(bean.instanceType()) ? bean.instanceType() : null;
        if (type == null) {
            return;
        }
        Method method = bean == null ? null : bean.beanMethod();
        if (SliceMocks.whyNotMockable(type) != null) {
            type = listed.stream()
                    .filter(mock -> mock.isAssignableFrom(Objects.requireNonNullElse(declared, Object.class)))
                    .findFirst()
                    .orElse(type);
        }
        RootBeanDefinition mock = mockDefinition(
                method != null && method.getReturnType() == type
                        ? ResolvableType.forMethodReturnType(method)
                        : ResolvableType.forClass(type),
                method != null ? method : type);
        mock.setPrimary(definition.isPrimary());
        mock.setFallback(definition.isFallback());
        mock.copyQualifiersFrom((AbstractBeanDefinition) definition);
        mock.setDefaultCandidate(((AbstractBeanDefinition) definition).isDefaultCandidate());
        if (beans.containsBeanDefinition(target)) {
            beans.removeBeanDefinition(target);
        }
        beans.removeBeanDefinition(name);
        beans.registerBeanDefinition(name, mock);
    }

    // It names no class, so that the parser does not take it for a configuration class.
    private static RootBeanDefinition mockDefinition(ResolvableType type, AnnotatedElement qualified) {
        RootBeanDefinition definition = new RootBeanDefinition();
        definition.setTargetType(type);
        definition.setQualifiedElement(qualified);
        definition.setLazyInit(true);
        definition.setAttribute(ModuleBean.MOCKED, true);
        return definition;
    }
}
