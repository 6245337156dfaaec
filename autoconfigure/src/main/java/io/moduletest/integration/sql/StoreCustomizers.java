package io.moduletest.integration.sql;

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
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.Aware;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.MethodParameter;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * The modules' beans that take part in the start of a store, such as a naming strategy, a Java migration or Flyway itself.
 *
 * <p>A shared store must not hold a test's beans, so it makes its own from the same definitions. That will not do for one
 * that is wired to other beans. Then the store takes the test's beans, and ends with the test.
 *
 * @param shareable whether the store's copies would do as well as the beans
 */
record StoreCustomizers(List<Recipe> recipes, boolean shareable) {

    /** These run the migrations, on the data source that they are given. */
    private static final Pattern MIGRATORS =
            Pattern.compile("org\\.flywaydb\\.core\\.Flyway|liquibase\\..*SpringLiquibase"
                    + "|org\\.springframework\\..*(FlywayMigration|ScriptDatabase|\\.DataSource)Initializer");

    private static final Pattern SETTINGS = Pattern.compile(
            "org\\.flywaydb\\..*\\.(Callback|JavaMigration)|org\\.hibernate\\..*NamingStrategy"
                    + "|org\\.springframework\\.orm\\..*\\.(PersistenceManagedTypes|ManagedClassNameFilter|PersistenceUnitPostProcessor|JpaVendorAdapter)"
                    + "|org\\.springframework\\.boot\\..*\\.((HibernateProperties|EntityManagerFactoryBuilder|FlywayConfiguration)Customizer|FlywayMigrationStrategy)");

    /** What it takes to make one anew, which is also what tells two stores apart. */
    record Recipe(
            String name,
            Class<?> owner,
            @Nullable Method method,
            @Nullable String initMethod,
            boolean migrates) {}

    static StoreCustomizers in(DefaultListableBeanFactory beans, SliceSetup setup) {
        List<ModuleBean> all = ModuleBean.in(beans, setup.test().application());
        List<Recipe> recipes = new ArrayList<>();
        Set<String> copied = new HashSet<>();
        for (ModuleBean bean : all) {
            boolean migrates = bean.beanMethod() != null && is(MIGRATORS, bean.type());
            if ((migrates || is(SETTINGS, bean.type()))
                    && !setup.test().spec().mock().contains(bean.type())) {
                String owner = Objects.requireNonNullElse(bean.definition().getFactoryBeanName(), bean.name());
                Class<?> type = ClassUtils.getUserClass(Objects.requireNonNull(beans.getType(owner, false)));
                recipes.add(new Recipe(
                        bean.name(), type, bean.beanMethod(), bean.definition().getInitMethodName(), migrates));
                Collections.addAll(copied, bean.name(), owner);
                if (migrates) {
                    bean.definition().setLazyInit(true);
                }
            }
        }
        if (recipes.isEmpty()) {
            return new StoreCustomizers(List.of(), true);
        }
        Stream<DependencyPoint> others = Stream.concat(
                setup.test().dependencies().during(null).stream(),
                all.stream()
                        .filter(bean -> !copied.contains(bean.name()))
                        .flatMap(bean -> bean.dependencies().stream()));
        boolean injected = others.flatMap(point -> BeanCandidates.of(point, beans).stream())
                .anyMatch(copied::contains);
        return new StoreCustomizers(
                List.copyOf(recipes),
                !injected && all.stream().noneMatch(bean -> copied.contains(bean.name()) && injects(bean)));
    }

    private static boolean is(Pattern kinds, Class<?> type) {
        return ClassTraits.of(type).stream().anyMatch(kinds.asMatchPredicate());
    }

    private static boolean isOfTheStore(Class<?> type) {
        return type == DataSource.class || is(MIGRATORS, type);
    }

    /** What is injected without being a bean, such as a property, may differ from test to test too. */
    private static boolean injects(ModuleBean bean) {
        Method method = bean.beanMethod();
        if (bean.dependencies().stream()
                .anyMatch(point -> !isOfTheStore(point.type().raw()))) {
            return true;
        }
        if (method != null) {
            return !Arrays.stream(method.getParameterTypes()).allMatch(StoreCustomizers::isOfTheStore)
                    || !new BeanMethodCode(method).calledBeanMethods().isEmpty();
        }
        List<Field> annotated = new ArrayList<>();
        ReflectionUtils.doWithFields(bean.type(), annotated::add, field -> field.getAnnotations().length > 0);
        return !annotated.isEmpty()
                || !bean.dependencies().isEmpty()
                || Aware.class.isAssignableFrom(bean.type())
                || ClassTraits.has(bean.type(), ConfigurationProperties.class.getName())
                || Arrays.stream(bean.type().getDeclaredConstructors())
                        .anyMatch(constructor -> constructor.getParameterCount() > 0);
    }

    /** Copies, or the beans of the one slice that the store is for. A migrator is made anew even then, since the test's data source exists only after the migrations. */
    void addTo(GenericApplicationContext store, @Nullable DefaultListableBeanFactory slice) {
        for (Recipe recipe : recipes) {
            if (slice == null || recipe.migrates) {
                define(recipe, store, slice);
            } else {
                store.getBeanFactory().registerSingleton(recipe.name, slice.getBean(recipe.name));
            }
        }
    }

    private static void define(
            Recipe recipe, GenericApplicationContext store, @Nullable DefaultListableBeanFactory slice) {
        Method method = recipe.method;
        RootBeanDefinition definition = new RootBeanDefinition();
        definition.setTargetType(method == null ? recipe.owner : method.getReturnType());
        definition.setInitMethodName(recipe.initMethod);
        definition.setInstanceSupplier(() -> {
            if (method == null) {
                return BeanUtils.instantiateClass(recipe.owner);
            }
            Object[] arguments = Arrays.stream(method.getParameters())
                    .map(parameter -> slice == null || isOfTheStore(parameter.getType())
                            ? store.getBean(parameter.getType())
                            : slice.resolveDependency(
                                    new DependencyDescriptor(MethodParameter.forParameter(parameter), true),
                                    recipe.name))
                    .toArray();
            // Not the slice's instance, whose method would return the slice's bean.
            Object owner = Modifier.isStatic(method.getModifiers())
                    ? null
                    : slice == null ? BeanUtils.instantiateClass(recipe.owner) : slice.createBean(recipe.owner);
            ReflectionUtils.makeAccessible(method);
            return ReflectionUtils.invokeMethod(method, owner, arguments);
        });
        store.registerBeanDefinition(recipe.name, definition);
    }
}
