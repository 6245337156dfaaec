package io.moduletest.wiring;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import jakarta.annotation.Resource;
import java.util.Optional;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.annotation.Bean;

/** Where several things could stand in for one type. */
class CompetingStandInTests {

    interface Store {}

    static class Archive {
        @Autowired
        @Qualifier("cold")
        Optional<Store> cold;

        @Autowired
        @Qualifier("hot")
        Optional<Store> hot;
    }

    @Nested
    @ModuleTest(Archive.class)
    class WithQualifiedOptionalPoints {

        @Autowired
        Store hot;

        @Test
        void aFieldOfTheTestFillsTheOneThatItIsNamedAfter(@Autowired Archive archive) {
            assertThat(archive.hot).containsSame(hot);
            assertThat(archive.cold).isEmpty();
        }
    }

    static class Backup {
        @Resource(name = "own")
        Store first;

        @Resource(name = "remote")
        Store second;
    }

    static class OwnStore {
        @Bean
        Store own() {
            return new Store() {};
        }
    }

    @Nested
    @ModuleTest({Backup.class, OwnStore.class})
    class WithNamedResources {

        @Test
        void eachGetsTheBeanOrTheMockOfItsName(
                @Autowired Backup backup, @Qualifier("own") Store own, @Qualifier("remote") Store remote) {
            assertThat(backup.first).isSameAs(own).isNotSameAs(remote);
            assertThat(backup.second).isSameAs(remote);
        }
    }

    record Reader(Store store) {}

    static class Fakes {
        @Bean
        Store inMemory() {
            return new Store() {};
        }

        @Bean
        Store onDisk() {
            return new Store() {};
        }
    }

    @Test
    void twoFakesForOnePointAreRefused() {
        assertThat(Cases.failureOf(TwoFakesCase.class))
                .hasMessageContainingAll("inMemory, onDisk", "@Primary", "Reader");
    }

    @ModuleTest(value = Reader.class, properties = "module-test.fakes=io.moduletest.wiring.CompetingStandInTests$Fakes")
    static class TwoFakesCase {
        @Test
        void neverRuns(@Autowired Reader reader) {
            assertThat(reader).isNull();
        }
    }
}
