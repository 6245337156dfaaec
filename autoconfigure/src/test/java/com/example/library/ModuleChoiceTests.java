package com.example.library;

import static io.moduletest.testing.Cases.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mockingDetails;

import com.example.library.catalogue.Catalogue;
import com.example.library.loans.Lending;
import com.example.library.loans.LoanProperties;
import com.example.library.loans.Loans;
import com.example.library.loans.LoansModule;
import com.example.library.mail.MailModule;
import com.example.library.mail.Mailer;
import io.moduletest.Missing;
import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;

class ModuleChoiceTests {

    @Nested
    @ModuleTest(value = LoansModule.class, properties = "loans.days=7")
    class NamedModule {
        @RepeatedTest(2)
        void loadsWithWhatItScansAndImports(
                @Autowired ModuleSlice slice, @Autowired Lending lending, ApplicationContext context) {
            assertThat(slice.modules()).containsExactly(LoansModule.class, MailModule.class);
            assertThat(slice.realBeans()).containsOnlyKeys("lending", "mailer", "postage");
            assertThat(lending.properties().days()).isEqualTo(7);
            assertThat(context.getBeanNamesForType(LibraryApplication.class)).isEmpty();
        }

        @Nested
        @ModuleTest(mock = Mailer.class)
        class WithAMockedBean {
            @RepeatedTest(2)
            void itIsReplacedUnderItsName(@Autowired ModuleSlice slice, @Autowired Lending lending) {
                assertThat(slice.mocks()).containsEntry("mailer", lending.mailer());
                assertThat(slice.realBeans()).containsOnlyKeys("lending", "postage");
            }
        }

        @Nested
        @ModuleTest(mock = MailModule.class)
        class WithAMockedConfiguration {
            @RepeatedTest(2)
            void itIsNotLoadedAndItsBeansAreMocks(
                    @Autowired ModuleSlice slice, @Autowired Lending lending, @Autowired MailModule.Postage postage) {
                assertThat(slice.modules()).containsExactly(LoansModule.class);
                assertThat(slice.realBeans()).containsOnlyKeys("lending");
                assertThat(slice.mocks())
                        .containsEntry("mailer", lending.mailer())
                        .containsEntry("postage", postage);
            }
        }
    }

    static class Outbox implements Mailer {}

    static class Fakes {
        @Bean
        Outbox outbox() {
            return new Outbox();
        }
    }

    @Nested
    @ModuleTest(
            value = LoansModule.class,
            mock = Mailer.class,
            properties = "module-test.fakes=com.example.library.ModuleChoiceTests$Fakes")
    class ListedAndFaked {
        @Test
        void theFakeStandsIn(@Autowired Lending lending, @Autowired Outbox outbox) {
            assertThat(lending.mailer()).isSameAs(outbox);
        }
    }

    @Nested
    @ModuleTest(packages = "com.example.library.mail")
    class NamedPackage {
        @Test
        void isScanned(@Autowired ModuleSlice slice) {
            assertThat(slice.realBeans()).containsOnlyKeys("mailer", "postage");
        }
    }

    @Nested
    @ModuleTest(LibraryApplication.class)
    class NamedApplication {
        @Test
        void loadsWithoutItsScansAndAutoConfiguration(@Autowired ModuleSlice slice, ApplicationContext context) {
            assertThat(slice.realBeans()).containsOnlyKeys("branch");
            assertThat(context.getBeanNamesForType(javax.sql.DataSource.class)).isEmpty();
            assertThat(context.getBeanNamesForType(LoanProperties.class)).isEmpty();
        }
    }

    @Nested
    @ModuleTest(packages = "com.example.library", lazy = true)
    class RootPackage {
        @Test
        void leavesTheApplicationClassOut(@Autowired ModuleSlice slice) {
            assertThat(slice.modules()).doesNotContain(LibraryApplication.class).contains(LoansModule.class);
            assertThat(slice.mocks()).containsOnlyKeys("branch", "isbnLookup", "loans");
        }
    }

    @Nested
    @ModuleTest(value = Lending.class, missing = Missing.REAL)
    class MissingReal {
        @RepeatedTest(2)
        void takesWhatIsNeededFromTheApplicationAndMocksTheRest(
                @Autowired ModuleSlice slice,
                @Autowired Catalogue catalogue,
                @Autowired Catalogue.Tokenizer tokenizer) {
            assertThat(slice.realBeans())
                    .containsOnlyKeys(
                            "lending", "mailer", "catalogue", "index", "tokenizer", "catalogue.Shelves", "branch");
            assertThat(slice.mocks()).containsOnlyKeys("loans", "isbnLookup");
            assertThat(catalogue.index().tokenizer()).isSameAs(tokenizer);
            assertThat(catalogue.sources()).hasSize(1);
        }

        @Test
        void servesWhatTheTestCreates(@Autowired ModuleSlice slice) {
            assertThat(mockingDetails(slice.create(Franking.class).postage()).isMock())
                    .isFalse();
        }

        @Nested
        @ModuleTest(mock = Catalogue.class)
        class WithAListedMock {
            @Test
            void stopsThere(@Autowired ModuleSlice slice) {
                assertThat(slice.realBeans()).containsOnlyKeys("lending", "mailer");
                assertThat(slice.mocks()).containsOnlyKeys("loans", "catalogue");
            }
        }
    }

    record Franking(MailModule.Postage postage) {}

    @Nested
    @ModuleTest(
            value = Lending.class,
            missing = Missing.FAIL,
            mock = {Loans.class, Catalogue.class, Mailer.class})
    class MissingFail {
        @Test
        void mocksWhatIsListed(@Autowired ModuleSlice slice) {
            assertThat(slice.mocks()).containsOnlyKeys("loans", "catalogue", "mailer");
        }
    }

    @ModuleTest(value = Lending.class, missing = Missing.FAIL, mock = Loans.class)
    static class UnlistedCase {
        @Test
        void test() {}
    }

    @Test
    void missingFailNamesAllThatIsMissingAtOnce() {
        assertThat(failureOf(UnlistedCase.class)).hasMessage("""
                The modules need what they do not define, and the test has missing = FAIL:
                  Catalogue
                    Needed by: Lending, constructor parameter 'catalogue'
                  Mailer
                    Needed by: Lending, constructor parameter 'mailer'
                Add the class that defines each to @ModuleTest, or list its type in 'mock'.""");
    }

    @ModuleTest(Lending.class)
    static class ForgottenModuleCase {
        @Autowired
        MailModule.Postage postage;

        @Test
        void test() {}
    }

    @Test
    void aForgottenModuleIsLookedUpInTheApplication() {
        assertThat(failureOf(ForgottenModuleCase.class)).hasMessageContaining("Add MailModule.class to @ModuleTest.");
    }
}
