package io.moduletest.integration.reactor;

import io.moduletest.infrastructure.TransactionsAutoConfiguration;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigureBefore;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.transaction.ReactiveTransactionManager;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.reactive.TransactionalOperator;

/** Reactive transactions without a database. */
@Configuration(proxyBeanMethods = false)
@AutoConfigureBefore(TransactionsAutoConfiguration.class)
final class ReactiveTransactionsAutoConfiguration {

    static Object managerOf(BeanFactory beans) {
        return beans.getBeanProvider(ReactiveTransactionManager.class)
                .getIfUnique(ResourcelessReactiveTransactionManager::new);
    }

    static Object operatorOf(BeanFactory beans) {
        return TransactionalOperator.create((ReactiveTransactionManager) managerOf(beans));
    }

    @Bean
    @ConditionalOnMissingBean(TransactionManager.class)
    ReactiveTransactionManager transactionManager() {
        return new ResourcelessReactiveTransactionManager();
    }
}
