package io.moduletest.infrastructure;

import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.SavepointManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.transaction.support.SmartTransactionObject;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Honours propagation, rollback-only and synchronizations as a database's manager would, with nothing to commit. */
@API(status = API.Status.INTERNAL)
public final class ResourcelessTransactionManager extends AbstractPlatformTransactionManager {

    ResourcelessTransactionManager() {
        setNestedTransactionAllowed(true);
    }

    @Override
    protected Object doGetTransaction() {
        return new Handle((State) TransactionSynchronizationManager.getResource(this));
    }

    @Override
    protected boolean isExistingTransaction(Object transaction) {
        return ((Handle) transaction).state != null;
    }

    @Override
    protected void doBegin(Object transaction, TransactionDefinition definition) {
        State state = new State();
        ((Handle) transaction).state = state;
        TransactionSynchronizationManager.bindResource(this, state);
    }

    @Override
    protected Object doSuspend(Object transaction) {
        ((Handle) transaction).state = null;
        return TransactionSynchronizationManager.unbindResource(this);
    }

    @Override
    protected void doResume(@Nullable Object transaction, Object suspended) {
        TransactionSynchronizationManager.bindResource(this, suspended);
    }

    @Override
    protected void doCommit(DefaultTransactionStatus status) {}

    @Override
    protected void doRollback(DefaultTransactionStatus status) {}

    @Override
    protected void doSetRollbackOnly(DefaultTransactionStatus status) {
        ((Handle) status.getTransaction()).setRollbackOnly(true);
    }

    @Override
    protected void doCleanupAfterCompletion(Object transaction) {
        TransactionSynchronizationManager.unbindResource(this);
    }

    /** Shared by all who take part in one transaction. */
    private static final class State {

        boolean rollbackOnly;
    }

    private static final class Handle implements SmartTransactionObject, SavepointManager {

        @Nullable
        State state;

        Handle(@Nullable State state) {
            this.state = state;
        }

        void setRollbackOnly(boolean rollbackOnly) {
            Objects.requireNonNull(state).rollbackOnly = rollbackOnly;
        }

        @Override
        public boolean isRollbackOnly() {
            return state != null && state.rollbackOnly;
        }

        @Override
        public Object createSavepoint() {
            return isRollbackOnly();
        }

        @Override
        public void rollbackToSavepoint(Object savepoint) {
            setRollbackOnly((Boolean) savepoint);
        }

        @Override
        public void releaseSavepoint(Object savepoint) {}
    }
}
