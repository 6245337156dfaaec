package io.moduletest.integration.sql;

import io.moduletest.beans.ModuleBean;
import io.moduletest.infrastructure.TransactionsAutoConfiguration;
import io.moduletest.support.ClassTraits;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import javax.sql.DataSource;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.core.env.Environment;
import org.springframework.dao.annotation.PersistenceExceptionTranslationPostProcessor;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;

/** The JDBC beans of a named store. */
final class SqlBeans {

    private SqlBeans() {}

    static void define(NamedStore store) {
        store.supply(SqlBeans.class, "jdbcTemplate", JdbcTemplate.class);
        store.supply(SqlBeans.class, "namedParameterJdbcTemplate", NamedParameterJdbcTemplate.class);
        store.supply(SqlBeans.class, "jdbcClient", JdbcClient.class);
        DefaultListableBeanFactory beans = store.beans();
        String[] managers = beans.getBeanNamesForType(PlatformTransactionManager.class, true, false);
        if (managers.length == 0) {
            store.add(
                    NamedStore.TRANSACTIONS,
                    NamedStore.product(
                            TransactionsAutoConfiguration.class, "newManager", PlatformTransactionManager.class));
        } else {
            store.alias(managers[0], NamedStore.TRANSACTIONS);
        }
        if (ModuleBean.in(beans, store.setup().test().application()).stream()
                .anyMatch(bean -> ClassTraits.has(bean.instanceType(), "org.springframework.stereotype.Repository"))) {
            store.supply(
                    SqlBeans.class,
                    "persistenceExceptionTranslationPostProcessor",
                    PersistenceExceptionTranslationPostProcessor.class);
        }
    }

    static DataSource dataSource(BeanFactory beans) {
        return StoreLease.in(beans).database().dataSource();
    }

    static JdbcTemplate jdbcTemplate(DataSource source, Environment environment) {
        JdbcTemplate template = new JdbcTemplate(source);
        Binder.get(environment)
                .bind("spring.jdbc.template", Bindable.mapOf(String.class, String.class))
                .orElse(Map.of())
                .forEach((name, value) -> {
                    if (name.replace("-", "").equalsIgnoreCase("queryTimeout")) {
                        template.setQueryTimeout((int) DurationStyle.detectAndParse(value, ChronoUnit.SECONDS)
                                .toSeconds());
                    } else {
                        new Binder(new MapConfigurationPropertySource(Map.of("template." + name, value)))
                                .bind("template", Bindable.ofInstance(template));
                    }
                });
        return template;
    }

    static NamedParameterJdbcTemplate namedParameterJdbcTemplate(JdbcTemplate template) {
        return new NamedParameterJdbcTemplate(template);
    }

    static JdbcClient jdbcClient(NamedParameterJdbcTemplate template) {
        return JdbcClient.create(template);
    }

    static PersistenceExceptionTranslationPostProcessor persistenceExceptionTranslationPostProcessor(
            Environment environment) {
        PersistenceExceptionTranslationPostProcessor processor = new PersistenceExceptionTranslationPostProcessor();
        processor.setProxyTargetClass(environment.getProperty("spring.aop.proxy-target-class", Boolean.class, true));
        return processor;
    }

    static Object transactionManager(Object source) {
        return new JdbcTransactionManager((DataSource) source);
    }
}
