package com.example.haulage.yard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.mockingDetails;

import com.example.haulage.Crates;
import com.example.haulage.Forklift;
import com.example.haulage.Guarded;
import com.example.haulage.Haulier;
import com.example.haulage.Ranks;
import io.moduletest.Missing;
import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import java.util.Optional;
import javax.sql.DataSource;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** An application that spells its annotations out, and whose beans are used without being injected. */
class HaulierTests {

    static class Loading {
        @Autowired
        Forklift forklift;

        @Autowired(required = false)
        Crates crates;

        @Autowired
        Optional<Runnable> nobodys;

        @Guarded
        public void load() {}
    }

    @Nested
    @ModuleTest(modules = Loading.class, missing = Missing.REAL)
    class UnderReal {
        @Test
        void itsComponentsAreFound(@Autowired Loading loading) {
            assertThat(mockingDetails(loading.forklift).isMock()).isFalse();
        }

        @Test
        void anOptionalPointGetsWhatTheApplicationWouldHave(@Autowired Loading loading) {
            assertThat(mockingDetails(loading.crates).isMock()).isTrue();
            assertThat(loading.nobodys).isEmpty();
        }

        @Test
        void theReportNamesTheAspectThatIsMissing(@Autowired ModuleSlice slice) {
            assertThat(slice.report())
                    .contains("@Guarded on Loading.load: its aspect is outside the slice. Add Watchman.class");
        }
    }

    @Nested
    @ModuleTest(modules = Loading.class, packages = "com.example.haulage")
    class Scanned {
        @Test
        void theApplicationClassStaysOut(@Autowired ApplicationContext context, @Autowired ModuleSlice slice) {
            assertThat(context.getBeanNamesForType(Haulier.class)).isEmpty();
            assertThat(slice.report()).contains("Watchman").doesNotContain("@Guarded");
        }
    }

    @Nested
    @ModuleTest(Haulier.class)
    class Named {
        @Test
        void itBringsNeitherItsScanNorAutoConfiguration(@Autowired ApplicationContext context) {
            assertThat(context.getBeanNamesForType(Haulier.class)).hasSize(1);
            assertThat(context.getBeanNamesForType(Forklift.class)).isEmpty();
            assertThat(context.getBeanNamesForType(DataSource.class)).isEmpty();
        }
    }

    @Configuration
    @EnableMethodSecurity
    static class Rules {}

    static class Office {
        @PreAuthorize("hasRole(@ranks.foreman)")
        public String plan() {
            return "plan";
        }

        @PreAuthorize("hasRole(@ranks.getDriver())")
        public String route() {
            return "route";
        }
    }

    static class Gate {
        @PreAuthorize("hasRole(@ranks.driver) and @ranks.mayEnter('north')")
        public String open() {
            return "open";
        }
    }

    abstract static class ReadsConstants {
        @Test
        @WithMockUser(roles = "FOREMAN")
        void aFieldAndAGetterKeepTheirValues(@Autowired Office office) {
            assertThat(office.plan()).isEqualTo("plan");
            assertThatThrownBy(office::route).isInstanceOf(AccessDeniedException.class);
        }
    }

    @Nested
    @ModuleTest({Rules.class, Office.class})
    class OnlyConstants extends ReadsConstants {
        @RepeatedTest(2)
        void theirBeanIsReal(@Autowired ModuleSlice slice) {
            assertThat(slice.realBeans()).containsKey("ranks");
            assertThat(slice.report()).doesNotContain("@PreAuthorize");
        }
    }

    @Nested
    @ModuleTest({Rules.class, Office.class, Gate.class})
    class ConstantsAndMethods extends ReadsConstants {
        @RepeatedTest(2)
        @WithMockUser(roles = "DRIVER")
        void theMethodsCanStillBeStubbed(@Autowired Gate gate, @Autowired Ranks ranks) {
            assertThatThrownBy(gate::open).isInstanceOf(AccessDeniedException.class);

            given(ranks.mayEnter("north")).willReturn(true);

            assertThat(gate.open()).isEqualTo("open");
        }
    }

    @RestController
    static class Labels {
        @GetMapping("/crates/{id}")
        String label(@PathVariable("id") Crates.Crate crate) {
            return crate.label();
        }
    }

    @Nested
    @ModuleTest(Labels.class)
    class AnEntityAsAPathVariable {
        @RepeatedTest(2)
        void isLookedUpInARepositoryThatNothingInjects(@Autowired MockMvcTester mvc, @Autowired Crates crates) {
            given(crates.findById(7L)).willReturn(Optional.of(new Crates.Crate(7L, "fragile")));

            assertThat(mvc.get().uri("/crates/7")).hasBodyTextEqualTo("fragile");
            assertThat(mvc.get().uri("/crates/8")).hasStatus4xxClientError();
        }

        @Nested
        class WithAMockitoBean {
            @MockitoBean
            Crates crates;

            @Test
            void isLookedUpInThat(@Autowired MockMvcTester mvc) {
                given(crates.findById(7L)).willReturn(Optional.of(new Crates.Crate(7L, "heavy")));

                assertThat(mvc.get().uri("/crates/7")).hasBodyTextEqualTo("heavy");
            }
        }
    }
}
