package io.moduletest.integration.reactor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;

import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.reactive.TransactionalEventPublisher;
import org.springframework.transaction.reactive.TransactionalOperator;
import reactor.core.publisher.Mono;

@ModuleTest(ReactiveTransactionTests.Transfers.class)
class ReactiveTransactionTests {

    interface Receipts {
        void send(String transfer);
    }

    static class Transfers {
        @Autowired
        ApplicationEventPublisher events;

        @Autowired
        Receipts receipts;

        @Autowired
        TransactionalOperator operator;

        @Transactional
        Mono<String> book(String transfer, Mono<String> rest) {
            return new TransactionalEventPublisher(events)
                    .publishEvent(transfer)
                    .then(rest);
        }

        @Transactional(propagation = Propagation.REQUIRES_NEW)
        Mono<String> apart(Mono<String> work) {
            return work;
        }

        @Transactional(propagation = Propagation.NESTED)
        Mono<String> nested(Mono<String> work) {
            return work;
        }

        @TransactionalEventListener
        void booked(String transfer) {
            receipts.send(transfer);
        }
    }

    private final Mono<String> refused = Mono.error(new IllegalArgumentException("refused"));

    @Autowired
    Transfers transfers;

    @Autowired
    Receipts receipts;

    @Test
    void anOperatorPassesTheValueOn(@Autowired TransactionalOperator operator) {
        assertThat(operator.transactional(Mono.just("done")).block()).isEqualTo("done");
    }

    @Test
    void aListenerFiresOnCommitAndNotOnRollback() {
        transfers.book("t-1", Mono.just("done")).block();
        transfers.book("t-2", refused).onErrorComplete().block();

        verify(receipts).send("t-1");
        verify(receipts, never()).send("t-2");
    }

    @Test
    void aSwallowedInnerFailureRollsTheWholeTransactionBack() {
        Mono<String> outer =
                transfers.book("t-1", transfers.book("t-2", refused).onErrorComplete());

        assertThatThrownBy(outer::block).isInstanceOf(UnexpectedRollbackException.class);
        verifyNoInteractions(receipts);
    }

    @Test
    void aSeparateOrNestedTransactionFailsAlone() {
        transfers.book("t-1", transfers.apart(refused).onErrorComplete()).block();
        transfers.book("t-2", transfers.nested(refused).onErrorComplete()).block();

        verify(receipts).send("t-1");
        verify(receipts).send("t-2");
    }
}
