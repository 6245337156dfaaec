package consumer.r2dbc;

import consumer.Ledger;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.reactive.TransactionSynchronization;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import reactor.core.publisher.Mono;

@Service
public class Teller {

    private final Transfers transfers;

    private final Ledger ledger;

    Teller(Transfers transfers, Ledger ledger) {
        this.transfers = transfers;
        this.ledger = ledger;
    }

    @Transactional
    public Mono<Transfer> transfer(String account) {
        return TransactionSynchronizationManager.forCurrentTransaction()
                .doOnNext(transaction -> transaction.registerSynchronization(new TransactionSynchronization() {
                    @Override
                    public Mono<Void> afterCompletion(int status) {
                        return Mono.fromRunnable(
                                () -> ledger.book(status == STATUS_COMMITTED ? "committed" : "rolled back"));
                    }
                }))
                .then(transfers.save(new Transfer(null, account)));
    }
}
