package io.moduletest.integration.reactor;

import static io.moduletest.infrastructure.InfrastructurePart.spring;

import io.moduletest.infrastructure.CoreParts;
import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.infrastructure.ModuleUsage;
import io.moduletest.support.ClassTraits;
import io.moduletest.support.Integrations;
import io.moduletest.values.ValueRules;
import io.moduletest.values.ValueWrapper;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Reactor: mocks return its publishers, and reactive transactions work without a database. */
final class ReactorIntegration implements InfrastructureRules, ValueRules {

    private static final String[] REACTIVE_TRANSACTIONS =
            spring("transaction.ReactiveTransactionManager", "transaction.reactive.TransactionalOperator");

    private static final String FLUX = "reactor.core.publisher.Flux";

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(
                InfrastructurePart.of(ReactiveTransactionsAutoConfiguration.class)
                        .when(ReactorIntegration::transactsReactively),
                InfrastructurePart.of()
                        .supplying(REACTIVE_TRANSACTIONS)
                        .orElse((type, beans) -> type.getName().endsWith("Manager")
                                ? ReactiveTransactionsAutoConfiguration.managerOf(beans)
                                : ReactiveTransactionsAutoConfiguration.operatorOf(beans)));
    }

    @Override
    public @Nullable Class<?> managerInPlaceOf(Class<?> type, ModuleUsage usage) {
        return ClassTraits.has(type, "org.springframework.transaction.ReactiveTransactionManager")
                ? ResourcelessReactiveTransactionManager.class
                : null;
    }

    @Override
    public boolean isReactive(Method method) {
        return ClassTraits.has(method.getReturnType(), "org.reactivestreams.Publisher");
    }

    @Override
    public @Nullable ValueWrapper wrapperOf(Class<?> type) {
        return switch (type.getName()) {
            case "reactor.core.publisher.Mono" -> new PublisherWrapper(true);
            case FLUX -> new PublisherWrapper(false);
            case "org.reactivestreams.Publisher" ->
                ClassUtils.isPresent(FLUX, getClass().getClassLoader()) ? new PublisherWrapper(false) : null;
            default -> null;
        };
    }

    /** Whether the application would have a reactive transaction manager, and nothing here needs a blocking one. */
    private static boolean transactsReactively(ModuleUsage usage) {
        if (!usage.has(CoreParts.TRANSACTIONAL)
                || usage.isTestTransactional()
                || usage.asksFor(spring(
                        "transaction.PlatformTransactionManager",
                        "transaction.support.TransactionOperations",
                        "transaction.support.TransactionTemplate"))) {
            return false;
        }
        List<Method> transactional = usage.beanTypes().stream()
                .filter(type -> ClassTraits.has(type, CoreParts.TRANSACTIONAL))
                .flatMap(ReactorIntegration::transactionalMethods)
                .toList();
        return !transactional.isEmpty()
                && transactional.stream()
                        .allMatch(method ->
                                Integrations.any(InfrastructureRules.class, library -> library.isReactive(method)))
                && (usage.asksFor(REACTIVE_TRANSACTIONS)
                        || Integrations.any(InfrastructureRules.class, InfrastructureRules::hasReactiveTransactions));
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
                .isPresent(CoreParts.TRANSACTIONAL);
    }
}
