package consumer;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.data.mongodb.MongoDatabaseFactory;
import org.springframework.data.mongodb.MongoTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.support.TransactionTemplate;

@ModuleTest(MongoTests.Transactions.class)
class MongoTests {

    @Test
    void aTransactionManagerOnAMockFactoryGivesWayToTheSlicesOwn(@Autowired PlatformTransactionManager manager) {
        Boolean began = new TransactionTemplate(manager).execute(TransactionExecution::isNewTransaction);

        assertThat(began).isTrue();
        assertThat(manager).isNotInstanceOf(MongoTransactionManager.class);
    }

    @Configuration
    static class Transactions {

        @Bean
        MongoTransactionManager transactionManager(MongoDatabaseFactory databases) {
            return new MongoTransactionManager(databases);
        }
    }
}
