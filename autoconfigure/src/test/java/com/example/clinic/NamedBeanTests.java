package com.example.clinic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.BDDMockito.given;

import io.moduletest.Missing;
import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.test.context.bean.override.mockito.MockitoBean;

/** A bean that only a security expression names. */
@WithMockUser
class NamedBeanTests {

    @Configuration
    @EnableMethodSecurity
    static class Security {}

    static class Charts {
        @PreAuthorize("@consent.covers(#patient)")
        String of(String patient) {
            return "chart of " + patient;
        }
    }

    @Nested
    @ModuleTest({Charts.class, Security.class})
    class OutsideTheSlice {
        @RepeatedTest(2)
        void isAMock(@Autowired Charts charts, @Autowired Consents consents) {
            given(consents.covers("bob")).willReturn(true);

            assertThat(charts.of("bob")).isEqualTo("chart of bob");
            assertThatThrownBy(() -> charts.of("ada")).isInstanceOf(AccessDeniedException.class);
        }
    }

    @Nested
    @ModuleTest({Charts.class, Security.class})
    class Overridden {
        @MockitoBean
        Consents consents;

        @Test
        void keepsItsName(@Autowired Charts charts) {
            given(consents.covers("bob")).willReturn(true);

            assertThat(charts.of("bob")).isEqualTo("chart of bob");
        }
    }

    @Nested
    @ModuleTest(
            value = {Charts.class, Security.class},
            missing = Missing.REAL)
    class UnderMissingReal {
        @Test
        void isReal(@Autowired Charts charts) {
            assertThat(charts.of("ada")).isEqualTo("chart of ada");
        }
    }
}
