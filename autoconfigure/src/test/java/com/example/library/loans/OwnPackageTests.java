package com.example.library.loans;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.library.mail.MailModule;
import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.annotation.Bean;

@ModuleTest
class OwnPackageTests {

    @Test
    void withNoModuleNamedTheTestsPackageLoads(@Autowired ModuleSlice slice) {
        assertThat(slice.modules()).containsExactlyInAnyOrder(LoansModule.class, MailModule.class);
        assertThat(slice.realBeans()).containsOnlyKeys("lending", "mailer", "postage");
        assertThat(slice.mocks()).containsOnlyKeys("catalogue", "loans");
    }

    static class Other {
        @TestConfiguration
        static class OfAnotherTest {
            @Bean
            Runnable neverLoaded() {
                throw new AssertionError();
            }
        }
    }
}
