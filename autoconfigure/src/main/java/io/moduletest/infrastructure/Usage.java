package io.moduletest.infrastructure;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.core.KotlinDetector;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** What the modules and the test use, as far as it decides which infrastructure they get. */
@API(status = API.Status.INTERNAL)
public final class Usage {

    private static final ClassValue<Set<String>> TRAITS = new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
            Set<String> traits = new HashSet<>();
            addTraits(type, traits);
            return Set.copyOf(traits);
        }
    };

    static final String[] REACTIVE_TRANSACTIONS =
            Part.spring("transaction.ReactiveTransactionManager", "transaction.reactive.TransactionalOperator");

    private final Environment environment;

    private final Set<String> traits = new HashSet<>();

    private final Set<String> asked = new HashSet<>();

    private final Set<String> missing = new HashSet<>();

    private final List<Class<?>> annotated = new ArrayList<>();

    private boolean bindsProperties;

    private boolean hasPlaceholders;

    private boolean validatesMethods;
    private boolean transactionalTest;

    public Usage(Environment environment) {
        this.environment = environment;
    }

    public void addDependency(Class<?> type, boolean isMissing) {
        asked.add(type.getName());
        if (isMissing) {
            missing.add(type.getName());
        }
    }

    /** Any definition, the framework's included. */
    public void addDefinition(BeanDefinition definition, boolean placeholders) {
        hasPlaceholders |= placeholders;
        if (definition.getBeanClassName() != null) {
            traits.add(definition.getBeanClassName());
        }
    }

    public void addBean(Class<?> type, boolean isProperties) {
        bindsProperties |= isProperties;

        Set<String> own = TRAITS.get(type);
        traits.addAll(own);
        annotated.add(type);
        validatesMethods |= !isProperties && own.contains("org.springframework.validation.annotation.Validated");
    }

    public void addTestClass(Class<?> type) {
        for (String trait : TRAITS.get(type)) {
            if (trait.endsWith(".Transactional")) {
                traits.add(trait);
                transactionalTest = true;
            }
        }
    }

    public static boolean hasTrait(Class<?> type, String trait) {
        return TRAITS.get(type).contains(trait);
    }

    /** A class's traits are the names of its supertypes, and of the annotations on them and on their methods. */
    private static void addTraits(@Nullable Class<?> type, Set<String> traits) {
        if (type == null || type.getName().startsWith("java.") || !traits.add(type.getName())) {
            return;
        }
        for (Annotation annotation : type.getDeclaredAnnotations()) {
            addTraits(annotation.annotationType(), traits);
        }
        if (!type.isAnnotation()) {
            for (Method method : methodsOf(type)) {
                for (Annotation annotation : method.getDeclaredAnnotations()) {
                    addTraits(annotation.annotationType(), traits);
                }
            }
            addTraits(type.getSuperclass(), traits);
            for (Class<?> implemented : type.getInterfaces()) {
                addTraits(implemented, traits);
            }
        }
    }

    private static Method[] methodsOf(Class<?> type) {
        try {
            return type.getDeclaredMethods();
        } catch (NoClassDefFoundError ex) {
            // A library's class may name an optional dependency; Spring passes over it as well.
            return new Method[0];
        }
    }

    public boolean securesMethods() {
        return has(Part.spring(
                "security.config.annotation.method.configuration.EnableMethodSecurity",
                "security.config.annotation.method.configuration.EnableReactiveMethodSecurity",
                "security.config.annotation.method.configuration.EnableGlobalMethodSecurity"));
    }

    boolean has(String... names) {
        return Arrays.stream(names).anyMatch(traits::contains);
    }

    boolean asksFor(String... types) {
        return Arrays.stream(types).anyMatch(asked::contains);
    }

    boolean lacks(Collection<String> types) {
        return types.stream().anyMatch(missing::contains);
    }

    boolean isSet(String property) {
        return environment.containsProperty(property);
    }

    boolean bindsProperties() {
        return bindsProperties;
    }

    boolean hasPlaceholders() {
        return hasPlaceholders;
    }

    boolean validatesMethods() {
        return validatesMethods;
    }

    /** Whether the application would have a reactive transaction manager, and nothing here needs a blocking one. */
    boolean transactsReactively() {
        if (!has(Infrastructure.TRANSACTIONAL)
                || transactionalTest
                || asksFor(Part.spring(
                        "transaction.PlatformTransactionManager",
                        "transaction.support.TransactionOperations",
                        "transaction.support.TransactionTemplate"))) {
            return false;
        }
        List<Method> transactional = annotated.stream()
                .filter(type -> hasTrait(type, Infrastructure.TRANSACTIONAL))
                .flatMap(Usage::transactionalMethods)
                .toList();
        return !transactional.isEmpty()
                && transactional.stream().allMatch(Usage::isReactive)
                && (asksFor(REACTIVE_TRANSACTIONS)
                        || ClassUtils.isPresent("io.r2dbc.spi.ConnectionFactory", null)
                        || ClassUtils.isPresent("com.mongodb.reactivestreams.client.MongoClient", null));
    }

    private static Stream<Method> transactionalMethods(Class<?> type) {
        return Arrays.stream(ReflectionUtils.getUniqueDeclaredMethods(type, ReflectionUtils.USER_DECLARED_METHODS))
                .filter(method -> isTransactional(method)
                        || (Modifier.isPublic(method.getModifiers())
                                && !Modifier.isStatic(method.getModifiers())
                                && isTransactional(type)));
    }

    private static boolean isTransactional(AnnotatedElement element) {
        return MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                .isPresent(Infrastructure.TRANSACTIONAL);
    }

    private static boolean isReactive(Method method) {
        return hasTrait(method.getReturnType(), "org.reactivestreams.Publisher")
                || hasTrait(method.getReturnType(), "kotlinx.coroutines.flow.Flow")
                || KotlinDetector.isSuspendingFunction(method);
    }

    List<Class<?>> beanTypes() {
        return annotated;
    }
}
