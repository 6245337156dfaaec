package consumer.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.verify;

import io.moduletest.ModuleTest;
import javax.sql.DataSource;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.data.jdbc.repository.config.AbstractJdbcConfiguration;
import org.springframework.data.jdbc.repository.config.EnableJdbcRepositories;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabase;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;

@ModuleTest(Branch.class)
class DataJdbcTests {

    @Autowired
    Branch branch;

    @Autowired
    Accounts accounts;

    @Nested
    @ModuleTest(Repositories.class)
    class WithoutAStore {

        @Test
        void repositoriesAreMocks() {
            branch.open("ada");

            verify(accounts).save(new Account(null, "ada"));
        }
    }

    @Nested
    @ModuleTest({Repositories.class, Templates.class})
    class OnAMockDataSource {

        @Test
        void repositoriesAreMocksAndTheTransactionManagerIsTheSlicesOwn(@Autowired PlatformTransactionManager manager) {
            branch.open("ada");

            verify(accounts).save(new Account(null, "ada"));
            assertThat(manager).isNotInstanceOf(JdbcTransactionManager.class);
        }
    }

    @Nested
    @ModuleTest({Repositories.class, Templates.class, Mapping.class})
    class WithAbstractJdbcConfigurationOnAMockDataSource {

        @Test
        void repositoriesAreMocks() {
            branch.open("ada");

            verify(accounts).save(new Account(null, "ada"));
        }
    }

    @Nested
    @ModuleTest({Repositories.class, Templates.class, Mapping.class, Database.class})
    class OnTheModulesOwnDataSource {

        @RepeatedTest(2)
        void repositoriesAreRealAndEachTestHasANewDatabase() {
            branch.open("ada");

            assertThat(accounts.findAll()).containsExactly(new Account(1L, "ada"));
        }
    }

    @Configuration
    @EnableJdbcRepositories
    static class Repositories {}

    @Configuration
    static class Mapping extends AbstractJdbcConfiguration {}

    @Configuration
    static class Templates {

        @Bean
        NamedParameterJdbcTemplate template(DataSource database) {
            return new NamedParameterJdbcTemplate(database);
        }

        @Bean
        PlatformTransactionManager transactionManager(DataSource database) {
            return new JdbcTransactionManager(database);
        }
    }

    @Configuration
    static class Database {

        @Bean
        EmbeddedDatabase database() {
            return new EmbeddedDatabaseBuilder()
                    .setType(EmbeddedDatabaseType.H2)
                    .generateUniqueName(true)
                    .addScript("accounts.sql")
                    .build();
        }
    }
}
