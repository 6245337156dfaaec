package io.moduletest.integration;

import io.moduletest.modules.MockConnections;
import io.moduletest.modules.ModuleRules;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** MyBatis. Without a session factory, the mappers of a module's {@code @MapperScan} are mocks. */
final class MyBatisIntegration implements ModuleRules {

    @Override
    public boolean lacksStore(String name, DefaultListableBeanFactory beans) {
        return "org.mybatis.spring.mapper.MapperScannerConfigurer"
                        .equals(beans.getBeanDefinition(name).getBeanClassName())
                && !MockConnections.hasWorking("org.apache.ibatis.session.SqlSessionFactory", beans)
                && !MockConnections.hasWorking("org.mybatis.spring.SqlSessionTemplate", beans);
    }
}
