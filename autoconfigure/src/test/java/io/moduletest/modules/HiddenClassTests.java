package io.moduletest.modules;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import tools.jackson.databind.json.JsonMapper;

/** Annotations on a class that no bean definition names. */
class HiddenClassTests {

    interface Ledger {
        boolean post();
    }

    static class StrictLedger implements Ledger {
        static StrictLedger open() {
            return new StrictLedger();
        }

        @Override
        @Transactional
        public boolean post() {
            return TransactionSynchronizationManager.isActualTransactionActive();
        }
    }

    static class Ledgers {
        static Ledger standard() {
            return new StrictLedger();
        }
    }

    abstract static class PostsInATransaction {
        @RepeatedTest(2)
        void getsItsTransaction(@Autowired Ledger ledger) {
            assertThat(ledger.post()).isTrue();
        }
    }

    static class ByStaticFactory {
        @Bean
        Ledger ledger() {
            return StrictLedger.open();
        }
    }

    @Nested
    @ModuleTest(ByStaticFactory.class)
    class FromAStaticFactory extends PostsInATransaction {}

    static class ByHelper {
        @Bean
        Ledger ledger() {
            return Ledgers.standard();
        }
    }

    @Nested
    @ModuleTest(ByHelper.class)
    class FromAHelperThatHidesItToo extends PostsInATransaction {}

    static class ByChoice {
        @Bean
        Ledger ledger(@Value("${strict:true}") boolean strict) {
            return strict ? new StrictLedger() : () -> false;
        }
    }

    @Nested
    @ModuleTest(ByChoice.class)
    class FromOneOfTwoBranches extends PostsInATransaction {}

    static class LedgerFactory implements FactoryBean<Ledger> {
        @Override
        public Ledger getObject() {
            return new StrictLedger();
        }

        @Override
        public Class<?> getObjectType() {
            return Ledger.class;
        }
    }

    @Nested
    @ModuleTest(LedgerFactory.class)
    class FromAFactoryBean extends PostsInATransaction {}

    record Export(JsonMapper json) {}

    record Row(int unitPrice) {}

    @Nested
    @ModuleTest(value = Ledgers.class, properties = "spring.jackson.property-naming-strategy=SNAKE_CASE")
    class CreatedByTheTest {
        @Autowired
        ModuleSlice slice;

        @Test
        void getsItsTransaction() {
            assertThat(slice.create(StrictLedger.class).post()).isTrue();
        }

        @Test
        void getsTheConfiguredMapper() {
            assertThat(slice.create(Export.class).json().writeValueAsString(new Row(3)))
                    .isEqualTo("{\"unit_price\":3}");
        }
    }
}
