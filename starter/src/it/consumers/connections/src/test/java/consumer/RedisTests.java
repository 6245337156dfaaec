package consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;

import io.moduletest.ModuleTest;
import java.util.Set;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.data.redis.cache.RedisCacheManager;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.data.redis.connection.jedis.JedisConnectionFactory;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import org.springframework.data.redis.listener.ChannelTopic;
import org.springframework.data.redis.listener.RedisMessageListenerContainer;

class RedisTests {

    @Nested
    @ModuleTest({Balances.class, Caches.class})
    class OnAMockConnectionFactory {

        @Test
        void cacheableUsesTheSlicesOwnManager(
                @Autowired Balances balances, @Autowired Ledger ledger, @Autowired CacheManager manager) {
            given(ledger.balanceOf("ada")).willReturn(7, 8);

            assertThat(balances.of("ada")).isEqualTo(7);
            assertThat(balances.of("ada")).isEqualTo(7);
            balances.forget("ada");
            assertThat(balances.of("ada")).isEqualTo(8);

            assertThat(manager).isNotInstanceOf(RedisCacheManager.class);
        }
    }

    @Nested
    @ModuleTest({Balances.class, Caches.class})
    class WhenTheTestInjectsTheManagerByItsClass {

        @Test
        void theManagerIsKept(@Autowired RedisCacheManager manager) {
            assertThat(manager.getCacheNames()).containsExactly("balances");
        }
    }

    @Nested
    @ModuleTest({Balances.class, Caches.class})
    class WhenTheTestInjectsTheConnectionFactory {

        @Test
        void theManagerIsKeptAndUsesThatMock(
                @Autowired Balances balances, @Autowired RedisConnectionFactory connections) {
            given(connections.getConnection()).willThrow(new IllegalStateException("Redis is down"));

            assertThatThrownBy(() -> balances.of("ada")).hasMessage("Redis is down");
        }
    }

    @Nested
    @ModuleTest(Subscriptions.class)
    class OnAMockOfLettucesFactory {

        @Test
        void aListenerContainerExistsAndStartsNoListener(@Autowired RedisMessageListenerContainer container) {
            assertThat(container.isRunning()).isFalse();
            verify(container.getConnectionFactory(), never()).getConnection();
        }
    }

    @Nested
    @ModuleTest({Balances.class, JedisCaches.class})
    class OnAMockOfJedissFactory {

        @Test
        void cacheableUsesTheSlicesOwnManager(@Autowired Balances balances, @Autowired Ledger ledger) {
            given(ledger.balanceOf("ada")).willReturn(7, 8);

            assertThat(balances.of("ada")).isEqualTo(7);
            assertThat(balances.of("ada")).isEqualTo(7);
        }
    }

    static class Balances {

        private final Ledger ledger;

        Balances(Ledger ledger) {
            this.ledger = ledger;
        }

        @Cacheable("balances")
        public int of(String account) {
            return ledger.balanceOf(account);
        }

        @CacheEvict("balances")
        public void forget(String account) {}
    }

    @Configuration
    static class Caches {

        @Bean
        RedisCacheManager cacheManager(RedisConnectionFactory connections) {
            return RedisCacheManager.builder(connections)
                    .initialCacheNames(Set.of("balances"))
                    .build();
        }
    }

    @Configuration
    static class JedisCaches {

        @Bean
        RedisCacheManager cacheManager(JedisConnectionFactory connections) {
            return RedisCacheManager.create(connections);
        }
    }

    @Configuration
    static class Subscriptions {

        @Bean
        RedisMessageListenerContainer refunds(LettuceConnectionFactory connections, Ledger ledger) {
            RedisMessageListenerContainer container = new RedisMessageListenerContainer();
            container.setConnectionFactory(connections);
            container.addMessageListener(
                    (refund, pattern) -> ledger.book(refund.toString()), new ChannelTopic("refunds"));
            return container;
        }
    }
}
