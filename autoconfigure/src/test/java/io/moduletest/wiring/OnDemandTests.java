package io.moduletest.wiring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Lookup;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Scope;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.web.SecurityFilterChain;

/** Beans that the module asks for while it runs. */
class OnDemandTests {

    interface Printer {}

    interface Scanner {}

    abstract static class Office {
        @Lookup
        abstract Printer printer();

        @Lookup("flatbed")
        abstract Scanner scanner();
    }

    @Nested
    @ModuleTest(Office.class)
    class ALookUpMethod {
        @RepeatedTest(2)
        void returnsAMock(@Autowired Office office, @Autowired Printer printer, @Autowired Scanner scanner) {
            assertThat(office.printer()).isSameAs(printer);
            assertThat(office.scanner()).isSameAs(scanner);
        }
    }

    @Scope("prototype")
    record Job(String title, int copies) {}

    @Nested
    @ModuleTest(Job.class)
    class APrototype {
        @Autowired
        ObjectProvider<Job> jobs;

        @Test
        void takesItsValuesFromTheCaller() {
            assertThat(jobs.getObject("report", 2)).isEqualTo(new Job("report", 2));
        }

        @Test
        void isRefusedWithoutThem() {
            assertThatThrownBy(jobs::getObject).hasStackTraceContaining("Cannot mock String");
        }
    }

    static class SharedRules {
        static HttpSecurity apply(HttpSecurity http) {
            return http.rememberMe(Customizer.withDefaults());
        }
    }

    @Configuration
    static class Logins {
        @Bean
        SecurityFilterChain chain(HttpSecurity http) {
            return SharedRules.apply(http).build();
        }
    }

    @Nested
    @ModuleTest(Logins.class)
    class AChainThatAHelperBuilds {
        @Test
        void getsAMockOfWhatItLooksUp(@Autowired ModuleSlice slice) {
            assertThat(slice.mocks().values()).singleElement().isInstanceOf(UserDetailsService.class);
        }
    }
}
