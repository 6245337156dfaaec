package io.moduletest.modules;

import io.moduletest.beans.BeanCandidates;
import io.moduletest.beans.BeanMethodCode;
import io.moduletest.beans.ModuleBean;
import io.moduletest.beans.TestedApplication;
import io.moduletest.infrastructure.ModuleUsage;
import io.moduletest.infrastructure.SliceInfrastructure;
import io.moduletest.setup.TestDependencies;
import io.moduletest.support.Integrations;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ClassUtils;

/**
 * Deals with the libraries' machinery that a module builds on a connection which is a mock, and on which it can only
 * fail. Listener containers do not start, repositories are mocked, and transaction and cache managers give way to the slice's.
 */
@API(status = API.Status.INTERNAL)
public final class MockConnections {

    private static final String UNCONNECTED = MockConnections.class.getName() + ".unconnected";

    private static final Set<String> TYPES = Stream.concat(
                    Stream.of("javax.sql.DataSource"),
                    Integrations.collect(ModuleRules.class, ModuleRules::connections).stream())
            .collect(Collectors.toSet());

    private final DefaultListableBeanFactory beans;
    private final TestedApplication application;
    private final TestDependencies test;

    /** The beans that are given a mock for a connection. */
    private final Set<String> unconnected = new HashSet<>();

    MockConnections(DefaultListableBeanFactory beans, TestedApplication application, TestDependencies test) {
        this.beans = beans;
        this.application = application;
        this.test = test;
    }

    static boolean isConnection(Class<?> type) {
        return TYPES.contains(type.getName());
    }

    public static boolean isUnconnected(String name, DefaultListableBeanFactory beans) {
        return beans.containsBeanDefinition(name)
                && beans.getBeanDefinition(name).hasAttribute(UNCONNECTED);
    }

    /** Whether a bean is real, and not built on a mock connection. */
    public static boolean works(String name, DefaultListableBeanFactory beans) {
        return BeanCandidates.isReal(name, beans) && !isUnconnected(beans.canonicalName(name), beans);
    }

    public static boolean hasWorking(Class<?> type, DefaultListableBeanFactory beans) {
        return Arrays.stream(beans.getBeanNamesForType(type, true, false)).anyMatch(name -> works(name, beans));
    }

    public static boolean hasWorking(String className, DefaultListableBeanFactory beans) {
        return hasWorking(ClassUtils.resolveClassName(className, beans.getBeanClassLoader()), beans);
    }

    void addMocked(Class<?> connection, ModuleBean user) {
        // A test that takes the mock means to make it work.
        if (!test.takes(connection)) {
            unconnected.add(user.name());
        }
    }

    /** Returns whether repositories were dropped, whose users now lack them. */
    boolean setAsideWhatNeedsThem(ModuleUsage usage) {
        if (unconnected.isEmpty()) {
            return false;
        }
        for (ModuleBean bean : ModuleBean.in(beans, application)) {
            BeanDefinition definition = bean.definition();
            if ((unconnected.contains(bean.name()) || unconnected.contains(definition.getFactoryBeanName()))
                    && !isApplications(bean)) {
                definition.setAttribute(UNCONNECTED, true);
                Class<?> substitute = SliceInfrastructure.managerInPlaceOf(bean.instanceType(), usage);
                if (substitute != null && !isNeededByItsClass(bean, substitute)) {
                    replace(bean, substitute);
                }
            }
        }
        return dropRepositoriesWithoutStore();
    }

    /** Undoes what a module's {@code @Enable...Repositories} or the like has defined. Returns whether there was anything. */
    boolean dropRepositoriesWithoutStore() {
        List<String> dropped = Arrays.stream(beans.getBeanDefinitionNames())
                .filter(name -> !beans.getBeanDefinition(name).hasAttribute(ModuleBean.CONSTANT))
                .filter(name -> Integrations.any(ModuleRules.class, library -> library.lacksStore(name, beans)))
                .toList();
        dropped.forEach(beans::removeBeanDefinition);
        if (dropped.isEmpty()) {
            return false;
        }
        // A repository may reach its store through a definition that has only just gone.
        dropRepositoriesWithoutStore();
        return true;
    }

    void dropListenersWithoutContainers() {
        for (ModuleRules library : Integrations.of(ModuleRules.class)) {
            library.listenerProcessors().forEach((processor, factory) -> {
                if (beans.containsBeanDefinition(processor) && !hasWorking(factory, beans)) {
                    beans.removeBeanDefinition(processor);
                }
            });
        }
    }

    private boolean isApplications(ModuleBean bean) {
        return Stream.concat(Stream.of(bean.instanceType()), bean.hiddenTypes(application).stream())
                .anyMatch(type -> application.contains(type.getName()));
    }

    /** By the test, or by a {@code @Bean} method that calls the manager's. */
    private boolean isNeededByItsClass(ModuleBean manager, Class<?> substitute) {
        if (!manager.instanceType().isInterface() && test.takes(manager.instanceType())) {
            return true;
        }
        Method method = manager.beanMethod();
        return method != null
                && !manager.type().isAssignableFrom(substitute)
                && BeanMethodCode.allIn(method.getDeclaringClass()).stream()
                        .anyMatch(other ->
                                new BeanMethodCode(other).calledBeanMethods().contains(method.getName()));
    }

    private void replace(ModuleBean manager, Class<?> substitute) {
        RootBeanDefinition definition = new RootBeanDefinition(substitute);
        definition.setPrimary(manager.definition().isPrimary());
        definition.setDefaultCandidate(((AbstractBeanDefinition) manager.definition()).isDefaultCandidate());
        definition.setQualifiedElement(manager.beanMethod());
        definition.setAttribute(ModuleBean.INFRASTRUCTURE, true);
        beans.removeBeanDefinition(manager.name());
        beans.registerBeanDefinition(manager.name(), definition);
    }
}
