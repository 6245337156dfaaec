package io.moduletest;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.PropertyValue;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConstructorArgumentValues;
import org.springframework.beans.factory.config.RuntimeBeanReference;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/**
 * Undoes a module's {@code @MapperScan} or {@code @Enable...Repositories} when the slice has no store for them, so that
 * the mappers and repositories are mocked. {@link Persistence} does the same for JPA.
 */
final class DerivedRepositories {

    private static final String MAPPER_SCAN = "org.mybatis.spring.mapper.MapperScannerConfigurer";

    private static final String SPRING_DATA = "org.springframework.data.";
    private static final String JDBC_CONFIGURATION = SPRING_DATA + "jdbc.repository.config.AbstractJdbcConfiguration";

    private DerivedRepositories() {}

    /** Returns whether there were any. */
    static boolean dropThoseWithoutStore(DefaultListableBeanFactory beans) {
        int before = beans.getBeanDefinitionCount();
        // A repository may reach its store through other definitions, which have to go first.
        for (List<String> dropped = withoutStore(beans); !dropped.isEmpty(); dropped = withoutStore(beans)) {
            dropped.forEach(beans::removeBeanDefinition);
        }
        return beans.getBeanDefinitionCount() < before;
    }

    private static List<String> withoutStore(DefaultListableBeanFactory beans) {
        return Arrays.stream(beans.getBeanDefinitionNames())
                .filter(name -> lacksStore(beans.getBeanDefinition(name), beans))
                .toList();
    }

    private static boolean lacksStore(BeanDefinition definition, DefaultListableBeanFactory beans) {
        String className = String.valueOf(definition.getBeanClassName());
        if (className.equals(MAPPER_SCAN)) {
            return !Connections.hasWorking("org.apache.ibatis.session.SqlSessionFactory", beans)
                    && !Connections.hasWorking("org.mybatis.spring.SqlSessionTemplate", beans);
        }
        if (JDBC_CONFIGURATION.equals(ModuleBean.ownerOf(definition))) {
            // Its beans ask the database for its dialect.
            return !Connections.hasWorking("javax.sql.DataSource", beans);
        }
        if (!className.startsWith(SPRING_DATA) || className.startsWith(SPRING_DATA + "jpa.")) {
            return false;
        }
        // These look their store up, so their definitions do not name it.
        return (className.startsWith(SPRING_DATA + "jdbc.repository.support.")
                        && !Connections.hasWorking("javax.sql.DataSource", beans))
                || refersToAbsentBean(definition, beans);
    }

    private static boolean refersToAbsentBean(@Nullable Object value, DefaultListableBeanFactory beans) {
        if (value instanceof RuntimeBeanReference reference) {
            Class<?> type = reference.getBeanType();
            return type != null
                    ? !Connections.hasWorking(type, beans)
                    : !Connections.works(reference.getBeanName(), beans);
        }
        if (!(value instanceof BeanDefinition definition)) {
            return false;
        }
        ConstructorArgumentValues arguments = definition.getConstructorArgumentValues();
        return Stream.concat(
                                arguments.getIndexedArgumentValues().values().stream(),
                                arguments.getGenericArgumentValues().stream())
                        .anyMatch(argument -> refersToAbsentBean(argument.getValue(), beans))
                || definition.getPropertyValues().stream()
                        .anyMatch((PropertyValue property) -> refersToAbsentBean(property.getValue(), beans));
    }
}
