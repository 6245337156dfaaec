package io.moduletest.infrastructure;

import io.moduletest.support.Integrations;
import org.apiguardian.api.API;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.annotation.AbstractTransactionManagementConfiguration;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.support.TransactionOperations;
import org.springframework.transaction.support.TransactionTemplate;

/** Transactions on the slice's database if it has a real one, and without a resource if not. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(PlatformTransactionManager.class)
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@API(status = API.Status.INTERNAL)
public final class TransactionsAutoConfiguration {

    static Object managerOf(BeanFactory beans) {
        return beans.getBeanProvider(PlatformTransactionManager.class).getIfUnique(() -> newManager(beans));
    }

    /** Goes by the finished definitions, so it does not matter how the database came into the slice. */
    public static PlatformTransactionManager newManager(BeanFactory beans) {
        Object manager = Integrations.<InfrastructureRules, Object>first(
                InfrastructureRules.class,
                library -> library.transactionManagerFor((DefaultListableBeanFactory) beans));
        return manager == null ? new ResourcelessTransactionManager() : (PlatformTransactionManager) manager;
    }

    static Object templateOf(BeanFactory beans) {
        return new TransactionTemplate((PlatformTransactionManager) managerOf(beans));
    }

    @Bean
    @ConditionalOnMissingBean(TransactionManager.class)
    PlatformTransactionManager transactionManager(BeanFactory beans) {
        return newManager(beans);
    }

    @Bean
    @ConditionalOnMissingBean(TransactionOperations.class)
    @ConditionalOnSingleCandidate(PlatformTransactionManager.class)
    TransactionTemplate transactionTemplate(PlatformTransactionManager manager) {
        return new TransactionTemplate(manager);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnMissingBean(AbstractTransactionManagementConfiguration.class)
    @EnableTransactionManagement
    static final class Annotations {}
}
