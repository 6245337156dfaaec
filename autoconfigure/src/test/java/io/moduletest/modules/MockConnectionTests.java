package io.moduletest.modules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;

import io.moduletest.ModuleTest;
import jakarta.jms.ConnectionFactory;
import java.sql.Connection;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.jms.annotation.EnableJms;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.config.DefaultJmsListenerContainerFactory;
import org.springframework.jms.config.JmsListenerEndpointRegistry;
import org.springframework.jms.listener.DefaultMessageListenerContainer;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Modules that build on a connection which auto-configuration would have supplied. */
class MockConnectionTests {

    @Configuration
    static class Database {
        @Bean
        PlatformTransactionManager orders(DataSource source) {
            return new JdbcTransactionManager(source);
        }
    }

    static class Orders {
        @Transactional("orders")
        boolean place() {
            return TransactionSynchronizationManager.isActualTransactionActive();
        }
    }

    @Nested
    @ModuleTest({Database.class, Orders.class})
    class ATransactionManager {
        @RepeatedTest(2)
        void givesWayToTheSlices(@Autowired Orders orders) {
            assertThat(orders.place()).isTrue();
        }
    }

    @Nested
    @ModuleTest({Database.class, Orders.class})
    class ATestThatTakesTheConnection {
        @Test
        void keepsTheModulesManager(@Autowired Orders orders, @Autowired DataSource source) throws SQLException {
            Connection connection = mock();
            given(source.getConnection()).willReturn(connection);

            orders.place();

            verify(connection).commit();
        }
    }

    @Configuration
    @EnableJms
    static class Broker {
        @Autowired
        ConnectionFactory connections;

        @Bean
        DefaultJmsListenerContainerFactory jmsListenerContainerFactory() {
            DefaultJmsListenerContainerFactory factory = new DefaultJmsListenerContainerFactory();
            factory.setConnectionFactory(connections);
            return factory;
        }

        @Bean
        DefaultMessageListenerContainer audit() {
            DefaultMessageListenerContainer container = new DefaultMessageListenerContainer();
            container.setConnectionFactory(connections);
            container.setDestinationName("audit");
            return container;
        }
    }

    static class Inbox {
        @JmsListener(destination = "orders")
        void receive(String order) {}
    }

    @Nested
    @ModuleTest({Broker.class, Inbox.class})
    class Listeners {
        @RepeatedTest(2)
        void doNotStart(@Autowired Broker broker, @Autowired JmsListenerEndpointRegistry registry) {
            assertThat(registry.getListenerContainers()).isEmpty();
            assertThat(broker.audit().isRunning()).isFalse();
            verifyNoInteractions(broker.connections);
        }
    }

    @Configuration
    static class CallsItsManager {
        @Autowired
        DataSource source;

        @Bean
        JdbcTransactionManager orders() {
            return new JdbcTransactionManager(source);
        }

        @Bean
        TransactionTemplate template() {
            return new TransactionTemplate(orders());
        }
    }

    @Nested
    @ModuleTest(CallsItsManager.class)
    class AManagerThatIsCalledForByItsClass {
        @RepeatedTest(2)
        void staysTheModulesOwn(@Autowired TransactionTemplate template) {
            assertThat(template.getTransactionManager()).isInstanceOf(JdbcTransactionManager.class);
        }
    }

    @Configuration
    static class DatabaseAndMore {
        @Autowired
        DataSource source;

        @Bean
        SmartLifecycle poller() {
            return Pollers.create();
        }
    }

    static class Pollers implements SmartLifecycle {
        private boolean running;

        static SmartLifecycle create() {
            return new Pollers();
        }

        @Override
        public void start() {
            running = true;
        }

        @Override
        public void stop() {
            running = false;
        }

        @Override
        public boolean isRunning() {
            return running;
        }
    }

    @Nested
    @ModuleTest(DatabaseAndMore.class)
    class TheApplicationsOwnLifecycleBean {
        @RepeatedTest(2)
        void startsThoughItsMethodHidesItsClass(@Autowired DatabaseAndMore module) {
            assertThat(module.poller().isRunning()).isTrue();
        }
    }
}
