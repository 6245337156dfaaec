package io.moduletest;

import io.moduletest.infrastructure.Infrastructure;
import io.moduletest.infrastructure.Usage;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ClassUtils;

/**
 * Deals with the libraries' machinery that a module builds on a connection which is a mock, and on which it can only
 * fail. Listener containers do not start, repositories are mocked, and transaction and cache managers give way to the slice's.
 */
final class Connections {

    private static final String UNCONNECTED = Connections.class.getName() + ".unconnected";

    private static final Set<String> TYPES = Set.of(
            "io.r2dbc.spi.ConnectionFactory",
            "jakarta.jms.ConnectionFactory",
            "jakarta.persistence.EntityManagerFactory",
            "javax.sql.DataSource",
            "org.springframework.amqp.rabbit.connection.CachingConnectionFactory",
            "org.springframework.amqp.rabbit.connection.ConnectionFactory",
            "org.springframework.data.mongodb.MongoDatabaseFactory",
            "org.springframework.data.mongodb.ReactiveMongoDatabaseFactory",
            "org.springframework.data.redis.connection.RedisConnectionFactory",
            "org.springframework.data.redis.connection.jedis.JedisConnectionFactory",
            "org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory",
            "org.springframework.kafka.core.ConsumerFactory",
            "org.springframework.kafka.core.ProducerFactory");

    private final DefaultListableBeanFactory beans;
    private final Application application;
    private final TestDependencies test;

    /** The beans that are given a mock for a connection. */
    private final Set<String> unconnected = new HashSet<>();

    Connections(DefaultListableBeanFactory beans, Application application, TestDependencies test) {
        this.beans = beans;
        this.application = application;
        this.test = test;
    }

    static boolean isConnection(Class<?> type) {
        return TYPES.contains(type.getName());
    }

    static boolean isUnconnected(String name, DefaultListableBeanFactory beans) {
        return beans.containsBeanDefinition(name)
                && beans.getBeanDefinition(name).hasAttribute(UNCONNECTED);
    }

    /** Whether a bean is real, and not built on a mock connection. */
    static boolean works(String name, DefaultListableBeanFactory beans) {
        return Candidates.isReal(name, beans) && !isUnconnected(beans.canonicalName(name), beans);
    }

    static boolean hasWorking(Class<?> type, DefaultListableBeanFactory beans) {
        return Arrays.stream(beans.getBeanNamesForType(type, true, false)).anyMatch(name -> works(name, beans));
    }

    static boolean hasWorking(String className, DefaultListableBeanFactory beans) {
        return hasWorking(ClassUtils.resolveClassName(className, beans.getBeanClassLoader()), beans);
    }

    void addMocked(Class<?> connection, ModuleBean user) {
        // A test that takes the mock means to make it work.
        if (!test.takes(connection)) {
            unconnected.add(user.name());
        }
    }

    /** Returns whether repositories were dropped, whose users now lack them. */
    boolean setAsideWhatNeedsThem(Usage usage) {
        if (unconnected.isEmpty()) {
            return false;
        }
        for (ModuleBean bean : ModuleBean.in(beans, application)) {
            BeanDefinition definition = bean.definition();
            if ((unconnected.contains(bean.name()) || unconnected.contains(definition.getFactoryBeanName()))
                    && !isApplications(bean)) {
                definition.setAttribute(UNCONNECTED, true);
                Class<?> substitute = Infrastructure.managerInPlaceOf(bean.instanceType(), usage);
                if (substitute != null && !isNeededByItsClass(bean, substitute)) {
                    replace(bean, substitute);
                }
            }
        }
        return DerivedRepositories.dropThoseWithoutStore(beans);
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
                && ListedMocks.beanMethodsOf(method.getDeclaringClass()).stream()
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
