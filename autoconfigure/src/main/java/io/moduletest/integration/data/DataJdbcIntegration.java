package io.moduletest.integration.data;

import io.moduletest.beans.ModuleBean;
import io.moduletest.modules.MockConnections;
import io.moduletest.modules.ModuleRules;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Spring Data JDBC. Without a database, its repositories are mocks. */
final class DataJdbcIntegration implements ModuleRules {

    private static final String REPOSITORY = "org.springframework.data.jdbc.repository.";

    /** The configuration's beans ask the database for its dialect, and the repositories look it up by type. */
    @Override
    public boolean lacksStore(String name, DefaultListableBeanFactory beans) {
        BeanDefinition definition = beans.getBeanDefinition(name);
        boolean ofJdbc = (REPOSITORY + "config.AbstractJdbcConfiguration").equals(ModuleBean.ownerOf(definition))
                || String.valueOf(definition.getBeanClassName()).startsWith(REPOSITORY + "support.");
        return ofJdbc && !MockConnections.hasWorking("javax.sql.DataSource", beans);
    }
}
