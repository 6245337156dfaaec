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
import org.springframework.util.ClassUtils;

/**
 * Undoes a module's {@code @MapperScan} or {@code @Enable...Repositories} when the slice has no store for them, so that
 * the mappers and repositories are mocked. {@link Persistence} does the same for JPA.
 */
final class DerivedRepositories {

    private static final String MAPPER_SCAN = "org.mybatis.spring.mapper.MapperScannerConfigurer";

    private static final String SPRING_DATA = "org.springframework.data.";

    private DerivedRepositories() {}

    static void dropThoseWithoutStore(DefaultListableBeanFactory beans) {
        // A repository may reach its store through other definitions, which have to go first.
        for (List<String> dropped = withoutStore(beans); !dropped.isEmpty(); dropped = withoutStore(beans)) {
            dropped.forEach(beans::removeBeanDefinition);
        }
    }

    private static List<String> withoutStore(DefaultListableBeanFactory beans) {
        return Arrays.stream(beans.getBeanDefinitionNames())
                .filter(name -> lacksStore(beans.getBeanDefinition(name), beans))
                .toList();
    }

    private static boolean lacksStore(BeanDefinition definition, DefaultListableBeanFactory beans) {
        String className = String.valueOf(definition.getBeanClassName());
        if (className.equals(MAPPER_SCAN)) {
            return lacks("org.apache.ibatis.session.SqlSessionFactory", beans)
                    && lacks("org.mybatis.spring.SqlSessionTemplate", beans);
        }
        if (!className.startsWith(SPRING_DATA) || className.startsWith(SPRING_DATA + "jpa.")) {
            return false;
        }
        // These look their store up, so their definitions do not name it.
        return (className.startsWith(SPRING_DATA + "jdbc.repository.support.") && lacks("javax.sql.DataSource", beans))
                || refersToAbsentBean(definition, beans);
    }

    private static boolean refersToAbsentBean(@Nullable Object value, DefaultListableBeanFactory beans) {
        if (value instanceof RuntimeBeanReference reference) {
            Class<?> type = reference.getBeanType();
            return type != null ? !Candidates.hasReal(type, beans) : !Candidates.isReal(reference.getBeanName(), beans);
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

    private static boolean lacks(String className, DefaultListableBeanFactory beans) {
        Class<?> type = ClassUtils.resolveClassName(className, beans.getBeanClassLoader());
        return !Candidates.hasReal(type, beans);
    }
}
