package consumer.r2dbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;

import consumer.Ledger;
import io.moduletest.ModuleTest;
import io.r2dbc.spi.ConnectionFactory;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.data.r2dbc.repository.config.EnableR2dbcRepositories;
import org.springframework.r2dbc.connection.R2dbcTransactionManager;
import org.springframework.transaction.ReactiveTransactionManager;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

@ModuleTest(Teller.class)
class R2dbcTests {

    @Autowired
    Teller teller;

    @Autowired
    Transfers transfers;

    @Autowired
    Ledger ledger;

    @Test
    void aTransactionCommitsWhenThePublisherCompletesAndNotBefore() {
        Sinks.One<Transfer> saved = Sinks.one();
        given(transfers.save(any())).willReturn(saved.asMono());

        CompletableFuture<Transfer> transfer = teller.transfer("ada").toFuture();
        verifyNoInteractions(ledger);

        saved.tryEmitValue(new Transfer(1L, "ada"));
        verify(ledger).book("committed");
        assertThat(transfer).isCompletedWithValue(new Transfer(1L, "ada"));
    }

    @Test
    void aTransactionRollsBackWhenThePublisherFails() {
        given(transfers.save(any())).willReturn(Mono.error(new IllegalStateException("overdrawn")));

        assertThatThrownBy(teller.transfer("ada")::block).hasMessage("overdrawn");

        verify(ledger).book("rolled back");
    }

    @Nested
    @ModuleTest(Store.class)
    class OnAMockConnectionFactory {

        @Test
        void repositoriesAreMocksAndTheTransactionManagerIsTheSlicesOwn(@Autowired ApplicationContext context) {
            assertThat(teller.transfer("ada").blockOptional()).contains(new Transfer(null, "ada"));

            verify(transfers).save(new Transfer(null, "ada"));
            verify(ledger).book("committed");
            assertThat(context.getBean(ReactiveTransactionManager.class))
                    .isNotInstanceOf(R2dbcTransactionManager.class);
        }
    }

    @Configuration
    @EnableR2dbcRepositories
    static class Store {

        @Bean
        ReactiveTransactionManager transactionManager(ConnectionFactory connections) {
            return new R2dbcTransactionManager(connections);
        }
    }
}
