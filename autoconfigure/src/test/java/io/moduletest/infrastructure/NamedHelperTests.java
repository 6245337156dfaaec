package io.moduletest.infrastructure;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import java.security.KeyPairGenerator;
import java.security.interfaces.RSAPublicKey;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.Caching;
import org.springframework.cache.interceptor.KeyGenerator;
import org.springframework.context.annotation.Bean;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.converter.Converter;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;

/** Beans that a cache annotation names, and converters that nothing injects. */
class NamedHelperTests {

    static class Prices {
        private int loads;

        @Cacheable(cacheNames = "prices", keyGenerator = "keys")
        int of(String sku) {
            return ++loads;
        }

        @CacheEvict(cacheNames = "prices", keyGenerator = "keys")
        void forget(String sku) {}
    }

    static class Stock {
        private int loads;

        @Cacheable(cacheNames = "stock", keyGenerator = "keys")
        int here(String sku) {
            return ++loads;
        }

        @Cacheable(cacheNames = "stock", keyGenerator = "keys")
        int elsewhere(String sku) {
            return ++loads;
        }

        @Cacheable(cacheResolver = "byTenant")
        int reserved() {
            return ++loads;
        }

        @Caching(cacheable = @Cacheable(cacheNames = "ordered", cacheManager = "remote"))
        int ordered() {
            return ++loads;
        }
    }

    @Nested
    @ModuleTest({Prices.class, Stock.class})
    class CacheHelpersOutsideTheSlice {
        @Autowired
        Stock stock;

        @RepeatedTest(2)
        void keysGoByTheArguments(@Autowired Prices prices) {
            assertThat(List.of(prices.of("a"), prices.of("b"), prices.of("a"))).containsExactly(1, 2, 1);

            prices.forget("a");

            assertThat(prices.of("a")).isEqualTo(3);
        }

        @Test
        void twoMethodsNeverShareAnEntry() {
            assertThat(List.of(stock.here("a"), stock.elsewhere("a"), stock.here("a")))
                    .containsExactly(1, 2, 1);
        }

        @Test
        void aResolverAndAManagerAreTheSlicesOwn() {
            assertThat(List.of(stock.reserved(), stock.ordered(), stock.reserved(), stock.ordered()))
                    .containsExactly(1, 2, 1, 2);
        }
    }

    static class OneKey {
        @Bean
        KeyGenerator keys() {
            return (target, method, arguments) -> "all";
        }
    }

    @Nested
    @ModuleTest({Prices.class, OneKey.class})
    class AKeyGeneratorOfTheModule {
        @Test
        void wins(@Autowired Prices prices) {
            assertThat(prices.of("a")).isEqualTo(prices.of("b"));
        }
    }

    record Sku(String code) {}

    static class SkuConverter implements Converter<String, Sku> {
        @Override
        public Sku convert(String text) {
            return new Sku("sku-" + text);
        }
    }

    record Importer(ConversionService conversions) {}

    @Nested
    @ModuleTest({Importer.class, SkuConverter.class})
    class AConversionService {
        @Test
        void hasTheModulesConverters(@Autowired Importer importer) {
            assertThat(importer.conversions().convert("1", Sku.class)).isEqualTo(new Sku("sku-1"));
        }
    }

    @ConfigurationProperties("tokens")
    record TokenProperties(RSAPublicKey key) {}

    record Tokens(TokenProperties properties) {}

    @Nested
    @ModuleTest(Tokens.class)
    class AnRsaKey {
        @DynamicPropertySource
        static void key(DynamicPropertyRegistry properties) throws Exception {
            byte[] key = KeyPairGenerator.getInstance("RSA")
                    .generateKeyPair()
                    .getPublic()
                    .getEncoded();
            properties.add(
                    "tokens.key",
                    () -> "-----BEGIN PUBLIC KEY-----\n" + Base64.getEncoder().encodeToString(key)
                            + "\n-----END PUBLIC KEY-----");
        }

        @Test
        void isBoundWithoutWebSecurity(@Autowired Tokens tokens) {
            assertThat(tokens.properties().key().getAlgorithm()).isEqualTo("RSA");
        }
    }

    @Cacheable(cacheNames = "sizes", keyGenerator = "keys")
    static class Sizes {
        public int width(String sku) {
            return 1;
        }

        public int height(String sku) {
            return 2;
        }
    }

    static class Weights {
        @Cacheable(cacheNames = "weights", keyGenerator = "keys")
        int net(String sku) {
            return 1;
        }

        @Caching(cacheable = @Cacheable(cacheNames = "weights", keyGenerator = "keys"))
        int gross(String sku) {
            return 2;
        }
    }

    @Nested
    @ModuleTest({Sizes.class, Weights.class})
    class MethodsThatAreCachedThroughTheirClassOrAGroup {
        @Test
        void shareNoEntryUnderTheClass(@Autowired Sizes sizes) {
            assertThat(List.of(sizes.width("a"), sizes.height("a"))).containsExactly(1, 2);
        }

        @Test
        void shareNoEntryInAGroup(@Autowired Weights weights) {
            assertThat(List.of(weights.net("a"), weights.gross("a"))).containsExactly(1, 2);
        }
    }
}
