package io.moduletest.integration.reactor;

import io.moduletest.infrastructure.ResourcelessTransactionManager;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.reactive.AbstractReactiveTransactionManager;
import org.springframework.transaction.reactive.GenericReactiveTransaction;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import reactor.core.publisher.Mono;

/** The reactive twin of {@link ResourcelessTransactionManager}. */
final class ResourcelessReactiveTransactionManager extends AbstractReactiveTransactionManager {

    // Not the instance: an operator and an injected manager may each have their own, and take part in one transaction.
    private static final Object KEY = ResourcelessReactiveTransactionManager.class;

    @Override
    protected Object doGetTransaction(TransactionSynchronizationManager resources) {
        return new Handle((AtomicBoolean) resources.getResource(KEY));
    }

    @Override
    protected boolean isExistingTransaction(Object transaction) {
        return ((Handle) transaction).rollbackOnly != null;
    }

    @Override
    protected Mono<Void> doBegin(
            TransactionSynchronizationManager resources, Object transaction, TransactionDefinition definition) {
        return Mono.fromRunnable(() -> {
            Handle handle = (Handle) transaction;
            handle.nested = handle.rollbackOnly != null;
            AtomicBoolean rollbackOnly = new AtomicBoolean();
            handle.rollbackOnly = rollbackOnly;
            if (!handle.nested) {
                resources.bindResource(KEY, rollbackOnly);
            }
        });
    }

    @Override
    protected Mono<Object> doSuspend(TransactionSynchronizationManager resources, Object transaction) {
        return Mono.fromSupplier(() -> {
            ((Handle) transaction).rollbackOnly = null;
            return resources.unbindResource(KEY);
        });
    }

    @Override
    protected Mono<Void> doResume(
            TransactionSynchronizationManager resources, @Nullable Object transaction, Object suspended) {
        return Mono.fromRunnable(() -> resources.bindResource(KEY, suspended));
    }

    @Override
    protected Mono<Void> doCommit(TransactionSynchronizationManager resources, GenericReactiveTransaction status) {
        return rollbackOnly(status).get()
                ? Mono.error(new UnexpectedRollbackException("The transaction was marked as rollback-only"))
                : Mono.empty();
    }

    @Override
    protected Mono<Void> doRollback(TransactionSynchronizationManager resources, GenericReactiveTransaction status) {
        return Mono.empty();
    }

    @Override
    protected Mono<Void> doSetRollbackOnly(
            TransactionSynchronizationManager resources, GenericReactiveTransaction status) {
        return Mono.fromRunnable(() -> rollbackOnly(status).set(true));
    }

    @Override
    protected Mono<Void> doCleanupAfterCompletion(TransactionSynchronizationManager resources, Object transaction) {
        return ((Handle) transaction).nested ? Mono.empty() : Mono.fromRunnable(() -> resources.unbindResource(KEY));
    }

    private static AtomicBoolean rollbackOnly(GenericReactiveTransaction status) {
        return Objects.requireNonNull(((Handle) status.getTransaction()).rollbackOnly);
    }

    private static final class Handle {

        /** Shared by all who take part in one transaction, and null outside one. */
        @Nullable
        AtomicBoolean rollbackOnly;

        boolean nested;

        Handle(@Nullable AtomicBoolean rollbackOnly) {
            this.rollbackOnly = rollbackOnly;
        }
    }
}
