package io.moduletest.integration.sql;

import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.modules.MockConnections;
import io.moduletest.modules.ModuleRules;
import io.moduletest.support.ClassTraits;
import java.util.List;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.util.ClassUtils;

/** MyBatis. A named mapper is real. Without a session factory, the mappers of a module's {@code @MapperScan} are mocks. */
final class MyBatisIntegration implements ModuleRules, InfrastructureRules {

    static final String MAPPER = "org.mybatis.spring.mapper.MapperFactoryBean";

    static final String STARTER = "org.mybatis.spring.boot.autoconfigure.MybatisAutoConfiguration";

    static final String SESSIONS = "org.apache.ibatis.session.SqlSessionFactory";

    static final String TEMPLATE = "org.mybatis.spring.SqlSessionTemplate";

    static final String SCANNER = "org.mybatis.spring.mapper.MapperScannerConfigurer";

    static boolean isMapper(Class<?> type) {
        return ClassTraits.of(type).stream().anyMatch(trait -> trait.startsWith("org.apache.ibatis.annotations."))
                || (ClassUtils.isPresent(MAPPER, type.getClassLoader()) && MapperDefinitions.isMappedInXml(type));
    }

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(InfrastructurePart.of(STARTER)
                .when(usage -> usage.has(RelationalIntegration.STORE_BEANS)
                        && (usage.has(MAPPER, SCANNER)
                                || usage.asksFor(SESSIONS, TEMPLATE, "org.apache.ibatis.session.SqlSession"))));
    }

    @Override
    public boolean lacksStore(String name, DefaultListableBeanFactory beans) {
        return SCANNER.equals(beans.getBeanDefinition(name).getBeanClassName())
                && !RelationalIntegration.hasNamedStore(beans)
                && !MockConnections.hasWorking(SESSIONS, beans)
                && !MockConnections.hasWorking(TEMPLATE, beans);
    }
}
