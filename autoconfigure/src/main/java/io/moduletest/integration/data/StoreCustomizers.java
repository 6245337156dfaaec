package io.moduletest.integration.data;

import io.moduletest.beans.BeanCandidates;
import io.moduletest.beans.BeanMethodCode;
import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.ModuleBean;
import io.moduletest.setup.SliceSetup;
import io.moduletest.support.ClassTraits;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.Aware;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * The modules' beans that take part in the start of a store, such as a naming strategy or a Java migration.
 *
 * <p>A shared store must not hold a test's beans, so it makes its own from the same definitions. That will not do for one
 * that is wired to other beans. Then the store takes the test's beans, and ends with the test.
 */
final class StoreCustomizers {

    private static final Pattern TYPES = Pattern.compile("org\\.flywaydb\\..*\\.(Flyway|Callback|JavaMigration)|liquibase\\..*SpringLiquibase"
            + "|org\\.hibernate\\..*NamingStrategy|org\\.springframework\\.orm\\..*\\.(PersistenceManagedTypes|ManagedClassNameFilter|PersistenceUnitPostProcessor|JpaVendorAdapter)"
            + "|org\\.springframework\\.boot\\..*(\\.(HibernateProperties|EntityManagerFactoryBuilder|FlywayConfiguration)Customizer|FlywayMigration(Strategy|Initializer)|ScriptDatabaseInitializer)");

    private StoreCustomizers() {}

    static List<String> in(DefaultListableBeanFactory beans, SliceSetup setup) {
        return ModuleBean.in(beans, setup.test().application()).stream()
                .filter(bean -> !setup.test().spec().mock().contains(bean.type()) && ClassTraits.of(bean.type()).stream().anyMatch(TYPES.asMatchPredicate()))
                .map(ModuleBean::name)
                .toList();
    }

    static boolean canBeCopied(List<String> names, DefaultListableBeanFactory beans, SliceSetup setup) {
        if (names.isEmpty()) {
            return true;
        }
        Set<String> copied = withOwners(names, beans);
        List<DependencyPoint> points = new ArrayList<>(setup.test().dependencies().during(null));
        for (ModuleBean bean : ModuleBean.in(beans, setup.test().application())) {
            if (copied.contains(bean.name()) && (!bean.dependencies().isEmpty() || hasValues(bean))) {
                return false;
            }
            points.addAll(bean.dependencies());
        }
        return points.stream().flatMap(point -> BeanCandidates.of(point, beans).stream()).noneMatch(copied::contains);
    }

    /** What is injected without being a bean, such as a property, may differ from test to test too. */
    private static boolean hasValues(ModuleBean bean) {
        Method method = bean.beanMethod();
        if (method != null) {
            return method.getParameterCount() > 0 || !new BeanMethodCode(method).calledBeanMethods().isEmpty();
        }
        List<Field> annotated = new ArrayList<>();
        ReflectionUtils.doWithFields(bean.type(), annotated::add, field -> field.getAnnotations().length > 0);
        return !annotated.isEmpty() || Aware.class.isAssignableFrom(bean.type()) || ClassTraits.has(bean.type(), ConfigurationProperties.class.getName()) || Arrays.stream(bean.type().getDeclaredConstructors()).anyMatch(constructor -> constructor.getParameterCount() > 0);
    }

    private static Set<String> withOwners(List<String> names, DefaultListableBeanFactory beans) {
        Set<String> all = new LinkedHashSet<>(names);
        names.stream().map(name -> beans.getBeanDefinition(name).getFactoryBeanName()).filter(Objects::nonNull).forEach(all::add);
        return all;
    }

    /** What it takes to make a customizer anew, which is also what tells two stores apart. */
    record Recipe(String name, Class<?> owner, @Nullable Method method) {

        static Recipe of(String name, DefaultListableBeanFactory beans, SliceSetup setup) {
            ModuleBean bean = Objects.requireNonNull(ModuleBean.of(name, beans, setup.test().application()));
            String factory = bean.definition().getFactoryBeanName();
            Class<?> owner = factory == null ? bean.type() : Objects.requireNonNull(beans.getType(factory));
            return new Recipe(name, ClassUtils.getUserClass(owner), bean.beanMethod());
        }

        void registerIn(GenericApplicationContext store) {
            Method factory = method;
            RootBeanDefinition definition = new RootBeanDefinition();
            definition.setTargetType(factory == null ? owner : factory.getReturnType());
            definition.setQualifiedElement(factory);
            definition.setInstanceSupplier(() -> {
                if (factory == null) {
                    return BeanUtils.instantiateClass(owner);
                }
                ReflectionUtils.makeAccessible(factory);
                return ReflectionUtils.invokeMethod(factory, Modifier.isStatic(factory.getModifiers()) ? null : BeanUtils.instantiateClass(owner));
            });
            store.registerBeanDefinition(name, definition);
        }
    }
}
