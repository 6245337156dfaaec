package io.moduletest.modules;

import io.moduletest.beans.BeanCandidates;
import io.moduletest.beans.BeanMethodCode;
import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.ModuleBean;
import io.moduletest.beans.TestedApplication;
import io.moduletest.setup.SliceSetup;
import io.moduletest.setup.TestClassSetup;
import io.moduletest.values.GenericType;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.ConfigurationClassPostProcessor;
import org.springframework.context.annotation.ContextAnnotationAutowireCandidateResolver;

/** Definitions outside the modules that a slice may take beans from: the whole application's, or the fakes. */
final class BeanCatalog {

    private final DefaultListableBeanFactory definitions = new DefaultListableBeanFactory();

    private final TestedApplication application;

    BeanCatalog(
            TestClassSetup test,
            ApplicationContext context,
            Collection<String> classNames,
            Collection<String> packages) {
        this.application = test.application();
        definitions.setBeanClassLoader(test.loader());
        definitions.setAutowireCandidateResolver(new ContextAnnotationAutowireCandidateResolver());
        ModuleScanner scanner = new ModuleScanner(definitions, context, test.metadata());
        classNames.forEach(name -> scanner.registerClass(name, false));
        scanner.registerPackages(packages);

        ModuleMetadata metadata = new ModuleMetadata(test.metadata(), true);
        new ListedMocks(test.spec().mock(), definitions, application).hideConfigurations(metadata);
        ConfigurationClassPostProcessor parser = new ConfigurationClassPostProcessor();
        parser.setEnvironment(context.getEnvironment());
        parser.setResourceLoader(context);
        parser.setBeanClassLoader(test.loader());
        parser.setMetadataReaderFactory(metadata);
        parser.processConfigBeanDefinitions(definitions);
    }

    static BeanCatalog ofApplication(TestClassSetup test, ApplicationContext context) {
        TestedApplication application = test.application();
        return new BeanCatalog(
                test,
                context,
                application.classNames(),
                application.classNames().isEmpty() ? application.roots() : Set.of());
    }

    static BeanCatalog ofFakes(SliceSetup setup, ApplicationContext context) {
        return new BeanCatalog(
                setup.test(),
                context,
                setup.fakes().stream().map(Class::getName).toList(),
                Set.of());
    }

    /** The components and {@code @Bean} methods that Spring would choose from for a point. */
    List<String> candidates(DependencyPoint dependency) {
        return BeanCandidates.of(dependency, definitions).stream()
                .filter(this::isWritten)
                .toList();
    }

    List<String> narrow(List<String> candidates, DependencyPoint dependency) {
        return BeanCandidates.narrow(candidates, dependency, definitions);
    }

    /** The {@code @Bean} methods that return a type, whatever their qualifiers. */
    List<String> beanMethods(GenericType type) {
        return Arrays.stream(definitions.getBeanNamesForType(type.resolvable(), true, false))
                .filter(name -> definition(name).getFactoryMethodName() != null && isWritten(name))
                .toList();
    }

    /** The components and {@code @Bean} methods of a type, whatever their qualifiers. */
    List<String> beansOf(Class<?> type) {
        return Arrays.stream(definitions.getBeanNamesForType(type, true, false))
                .filter(this::isWritten)
                .toList();
    }

    /** Whether the application wrote the bean itself, unlike a repository or a client that a library derives. */
    boolean isWritten(String name) {
        if (!definitions.containsBeanDefinition(BeanFactoryUtils.transformedBeanName(name))) {
            return false;
        }
        BeanDefinition definition = definition(name);
        BeanDefinition target = Objects.requireNonNullElse(definition.getOriginatingBeanDefinition(), definition);
        String owner = ModuleBean.ownerOf(target);
        return target instanceof AnnotatedBeanDefinition
                && owner != null
                && !application.isFramework(owner)
                && !PropertiesBeans.isValueObject(target);
    }

    BeanDefinition definition(String name) {
        return definitions.getBeanDefinition(BeanFactoryUtils.transformedBeanName(name));
    }

    String[] aliases(String name) {
        return definitions.getAliases(name);
    }

    @Nullable
    Class<?> type(String name) {
        return definitions.getType(name, false);
    }

    /** The beans that a bean cannot be created without, other than those that are injected into it. */
    List<String> companions(String name) {
        BeanDefinition definition = definition(name);
        List<String> names = new ArrayList<>();
        if (definition.getFactoryBeanName() != null) {
            names.add(definition.getFactoryBeanName());
        }
        if (definitions.containsBeanDefinition(ScopedProxyUtils.getTargetBeanName(name))) {
            names.add(ScopedProxyUtils.getTargetBeanName(name));
        }
        ModuleBean bean = ModuleBean.of(name, definitions, application);
        Method method = bean == null ? null : bean.beanMethod();
        Set<String> called = method == null ? Set.of() : new BeanMethodCode(method).calledBeanMethods();
        for (String sibling : called.isEmpty() ? new String[0] : definitions.getBeanDefinitionNames()) {
            BeanDefinition other = definition(sibling);
            if (other.getFactoryMethodName() != null
                    && called.contains(other.getFactoryMethodName())
                    && Objects.equals(ModuleBean.ownerOf(other), ModuleBean.ownerOf(definition))) {
                names.add(sibling);
            }
        }
        return names;
    }
}
