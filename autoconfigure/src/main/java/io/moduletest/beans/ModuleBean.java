package io.moduletest.beans;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.type.MethodMetadata;
import org.springframework.stereotype.Component;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * A bean that the application defines, as far as its definition tells.
 *
 * @param type its declared type; for a factory bean, that of the factory
 * @param instanceType the class that its {@code @Bean} method constructs, or else its declared type
 */
@API(status = API.Status.INTERNAL)
public record ModuleBean(
        String name,
        BeanDefinition definition,
        Class<?> type,
        Class<?> instanceType,
        @Nullable Method beanMethod,
        List<DependencyPoint> dependencies) {

    /** Marks a definition whose instance is a mock. */
    public static final String MOCKED = ModuleBean.class.getName() + ".mocked";

    /** Marks a definition that came from a class listed in {@code fakes}. */
    public static final String FAKE = ModuleBean.class.getName() + ".fake";

    /** Marks a definition that was added to the modules' own, because they use it. */
    public static final String INFRASTRUCTURE = ModuleBean.class.getName() + ".infrastructure";

    /** Marks a definition whose values have no placeholder and belong to no context, whatever their types. */
    public static final String CONSTANT = ModuleBean.class.getName() + ".constant";

    /** The application's beans in a bean factory, but for those that are replaced by a mock. */
    public static List<ModuleBean> in(DefaultListableBeanFactory beans, TestedApplication application) {
        List<ModuleBean> found = new ArrayList<>();
        for (String name : beans.getBeanDefinitionNames()) {
            ModuleBean bean = of(name, beans, application);
            if (bean != null) {
                found.add(bean);
            }
        }
        return found;
    }

    public static @Nullable ModuleBean of(
            String name, DefaultListableBeanFactory beans, TestedApplication application) {
        BeanDefinition definition = beans.getBeanDefinition(name);
        String owner = ownerOf(definition);
        if (owner == null
                || application.isFramework(owner)
                || definition.isAbstract()
                || definition.hasAttribute(MOCKED)
                || definition.hasAttribute(INFRASTRUCTURE)) {
            return null;
        }
        Class<?> ownerClass = ClassUtils.getUserClass(ClassUtils.resolveClassName(owner, beans.getBeanClassLoader()));
        Method method = beanMethodOf(definition, ownerClass);
        if (method == null && definition.getFactoryMethodName() != null) {
            return null;
        }
        Class<?> type = method == null ? ownerClass : method.getReturnType();
        Class<?> result = method == null ? null : new BeanMethodCode(method).result();
        Class<?> instanceType = result == null ? type : result;
        List<DependencyPoint> dependencies = new ArrayList<>();
        if (method != null) {
            dependencies.addAll(InjectionPoints.ofParameters(method));
        } else if (!definition.hasConstructorArgumentValues()
                && ((AbstractBeanDefinition) definition).getInstanceSupplier() == null) {
            dependencies.addAll(InjectionPoints.ofConstructors(type));
        }
        if (!application.isFramework(instanceType.getName())) {
            dependencies.addAll(InjectionPoints.ofMembers(instanceType));
        }
        return new ModuleBean(name, definition, type, instanceType, method, List.copyOf(dependencies));
    }

    /** The name that Spring would give a component of a class. */
    public static String defaultName(Class<?> type) {
        Component component = AnnotatedElementUtils.findMergedAnnotation(type, Component.class);
        return component != null && !component.value().isEmpty()
                ? component.value()
                : StringUtils.uncapitalizeAsProperty(type.getSimpleName());
    }

    /** The name of the component, or of the class that declares the {@code @Bean} method. */
    public static @Nullable String ownerOf(BeanDefinition definition) {
        MethodMetadata method =
                definition instanceof AnnotatedBeanDefinition annotated ? annotated.getFactoryMethodMetadata() : null;
        return method != null ? method.getDeclaringClassName() : definition.getBeanClassName();
    }

    private static @Nullable Method beanMethodOf(BeanDefinition definition, Class<?> owner) {
        String name = definition.getFactoryMethodName();
        return name == null
                ? null
                : Arrays.stream(owner.getDeclaredMethods())
                        .filter(method -> method.getName().equals(name)
                                && !method.isBridge()
                                && MergedAnnotations.from(method).isPresent(Bean.class))
                        .max(Comparator.comparingInt(Method::getParameterCount))
                        .orElse(null);
    }

    /** The classes that the bean, or the product of a factory bean, may turn out to have besides its instance type. */
    public List<Class<?>> hiddenTypes(TestedApplication application) {
        List<Class<?>> types = new ArrayList<>();
        if (FactoryBean.class.isAssignableFrom(instanceType)) {
            Method product = ClassUtils.getMethod(instanceType, "getObject");
            types.add(ResolvableType.forMethodReturnType(product, instanceType).toClass());
            types.addAll(new BeanMethodCode(product).possibleResults(application));
        } else if (beanMethod != null && instanceType == type) {
            types.addAll(new BeanMethodCode(beanMethod).possibleResults(application));
        }
        return types;
    }

    public boolean isConfiguration() {
        return beanMethod == null && MergedAnnotations.from(type).isPresent(Configuration.class);
    }

    public boolean isFake() {
        return definition.hasAttribute(FAKE);
    }

    /** The name by which others get it, which for a scoped bean is that of its proxy. */
    public String publicName() {
        return ScopedProxyUtils.isScopedTarget(name) ? ScopedProxyUtils.getOriginalBeanName(name) : name;
    }
}
