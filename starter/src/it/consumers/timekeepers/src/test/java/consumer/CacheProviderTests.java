package consumer;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;

import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.caffeine.CaffeineCacheManager;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;

class CacheProviderTests {

    private static final String SPEC = "spring.cache.caffeine.spec=expireAfterWrite=1h";

    @Nested
    @ModuleTest(modules = Quotes.class, properties = SPEC)
    class Configured {

        @RepeatedTest(2)
        void anEntryExpiresAsTheSpecSays(
                @Autowired Quotes quotes, @Autowired Partner partner, @Autowired Flusher flusher) {
            given(partner.call()).willReturn("old", "new");
            quotes.latest();

            flusher.advance(ofMinutes(59));
            assertThat(quotes.latest()).isEqualTo("old");

            flusher.advance(ofMinutes(1));
            assertThat(quotes.latest()).isEqualTo("new");
        }
    }

    @Nested
    @BootsCaches
    @ModuleTest(Quotes.class)
    class Imported {

        @RepeatedTest(2)
        void bootChoosesTheProvider(@Autowired CacheManager manager) {
            assertThat(manager).isInstanceOf(CaffeineCacheManager.class);
        }
    }

    @Nested
    @BootsCaches
    @ModuleTest(modules = Quotes.class, properties = "spring.cache.type=none")
    class ImportedAndSwitchedOff {

        @Test
        void nothingIsCached(@Autowired Quotes quotes, @Autowired Partner partner) {
            quotes.latest();
            quotes.latest();

            verify(partner, times(2)).call();
        }
    }

    @Nested
    @ModuleTest(
            modules = Quotes.class,
            properties = {SPEC, "spring.cache.type=redis"})
    class WithAnotherProviderChosen {

        @Test
        void cachesStayInMemory(@Autowired CacheManager manager) {
            assertThat(manager).isInstanceOf(ConcurrentMapCacheManager.class);
        }
    }

    @Nested
    @ModuleTest(
            modules = {Quotes.class, OwnManager.class},
            properties = SPEC)
    class WithAManagerInTheModules {

        @Test
        void thatOneWins(@Autowired CacheManager manager) {
            assertThat(manager.getCacheNames()).containsExactly("own");
        }
    }

    @Nested
    @ModuleTest(modules = Admin.class, properties = SPEC)
    class InjectedByItsClass {

        @Test
        void theManagerIsReal(@Autowired Admin admin) {
            assertThat(admin.manager().getCache("quotes")).isNotNull();
        }
    }

    /** Its imports file names the auto-configuration of each major version of Boot. */
    @ImportAutoConfiguration
    @Retention(RetentionPolicy.RUNTIME)
    @interface BootsCaches {}

    record Admin(CaffeineCacheManager manager) {}

    static class OwnManager {

        @Bean
        CacheManager cacheManager() {
            return new ConcurrentMapCacheManager("own");
        }
    }

    static class Quotes {

        private final Partner partner;

        Quotes(Partner partner) {
            this.partner = partner;
        }

        @Cacheable("quotes")
        public String latest() {
            return partner.call();
        }
    }
}
