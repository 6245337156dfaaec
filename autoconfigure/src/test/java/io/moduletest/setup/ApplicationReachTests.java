package io.moduletest.setup;

import static org.assertj.core.api.Assertions.assertThat;

import com.zaxxer.hikari.HikariConfig;
import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import io.moduletest.time.Flusher;
import io.moduletest.time.core.Timeline;
import java.time.Duration;
import java.util.List;
import org.example.inherited.Aging;
import org.example.inherited.Polling;
import org.example.scanned.Meter;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.support.ApplicationObjectSupport;

class ApplicationReachTests {

    @Test
    void supertypesAndScannedPackagesCountOnlyInTheTestsThatHaveThem() {
        Cases.pass(UnrelatedCase.class);
        Cases.pass(InheritingCase.class);
        Cases.pass(ScanningCase.class);
        Cases.pass(UnrelatedCase.class);
    }

    static class Tides extends Polling implements Aging {}

    @Configuration
    static class Harbour {
        @Bean
        Aging tides() {
            return new Tides();
        }
    }

    @ModuleTest(Harbour.class)
    static class InheritingCase {
        @RepeatedTest(2)
        void isVirtualFromTheConstructorOn(@Autowired Aging bean, @Autowired Flusher flusher) {
            Tides tides = (Tides) bean;
            assertThat(List.of(tides.made, tides.today()))
                    .containsOnly(flusher.now().toEpochMilli());

            flusher.advance(Duration.ofMinutes(3));
            assertThat(tides.polls).hasValue(3);
        }
    }

    @Configuration
    @ComponentScan(basePackageClasses = Meter.class)
    static class Scanning {}

    @ModuleTest(Scanning.class)
    static class ScanningCase {
        @Test
        void isVirtual(@Autowired Flusher flusher) {
            assertThat(Meter.millis()).isEqualTo(flusher.now().toEpochMilli());
        }
    }

    static class OfSpring extends ApplicationObjectSupport {}

    static class OfAPool extends HikariConfig {}

    static class OfTheJdk extends javax.management.NotificationBroadcasterSupport {}

    @ModuleTest(
            value = {OfSpring.class, OfAPool.class, OfTheJdk.class},
            properties = "module-test.time.start=2001-01-01T00:00")
    static class UnrelatedCase {
        @Test
        void isReal(@Autowired Flusher flusher) {
            assertThat(List.of(Polling.millis(), Meter.millis()))
                    .doesNotContain(flusher.now().toEpochMilli());
            assertThat(List.of(OfSpring.class, OfAPool.class, OfTheJdk.class))
                    .noneMatch(bean -> Timeline.current()
                            .code
                            .contains(bean.getSuperclass().getName()));
        }
    }
}
