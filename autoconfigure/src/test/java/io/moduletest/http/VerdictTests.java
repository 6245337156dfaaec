package io.moduletest.http;

import static com.github.tomakehurst.wiremock.client.WireMock.get;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.temporaryRedirect;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.Preset;
import io.moduletest.testing.Cases;
import jakarta.annotation.PreDestroy;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;

/** What fails a test although the application swallowed the error. */
@ExtendWith(Decoy.Watch.class)
class VerdictTests {

    @Test
    void everyClientIsRefusedAnUndeclaredOrigin() {
        String origin = Decoy.UNDECLARED.http("");

        assertThat(Cases.failuresIn(Cases.run(UndeclaredCase.class)))
                .hasSize(Client.values().length)
                .allSatisfy(failure ->
                        assertThat(failure).isInstanceOf(AssertionError.class).hasMessage("""
                                Refused GET %s/secret: no service is declared for %s.
                                  Declare a service under module-test.http with 'url: %s', and give it 'stubs', \
                                or 'passthrough: true' to reach the real one.""", origin, origin, origin));
    }

    @Test
    void noClientFollowsARedirectToAnUndeclaredOrigin() {
        assertThat(Cases.failuresIn(Cases.run(RedirectCase.class)))
                .hasSize(Client.values().length)
                .allSatisfy(failure -> assertThat(failure)
                        .hasMessageStartingWith("Refused the redirect to " + Decoy.UNDECLARED.http("/out")));
    }

    @Test
    void anUnmatchedRequestShowsTheNearestStub() {
        assertThat(failureOf("mistypesThePath"))
                .isInstanceOf(AssertionError.class)
                .hasMessage("""
                        No stub of 'rates' matches GET /pnig?a=1
                          Nearest stub: GET /ping (services.yml:8)
                            path: expected /ping, got /pnig
                          To answer it, add to module-test.http.rates.stubs: - { request: GET /pnig }""");
    }

    @Test
    void aBodyFileThatATemplateNamesMustExist() {
        assertThat(failureOf("asksForAMissingBodyFile"))
                .hasMessageContainingAll("GET /letters/farewell", "farewell.txt");
    }

    @Test
    void differencesAreShownButCredentialsAreNot() {
        Throwable failure = failureOf("sendsTheWrongTokenAndAmount");

        assertThat(failure)
                .hasMessageContainingAll(
                        "Nearest stub: POST /secure",
                        "header Authorization: expected '****', got '****'",
                        "body.amount: expected 5, got 6");
        StringWriter all = new StringWriter();
        failure.printStackTrace(new PrintWriter(all));
        assertThat(all.toString())
                .contains("shop: POST /secure -> 404, no stub matched")
                .doesNotContain("Bearer", "crumb");
    }

    @Test
    void aStubWrittenInJavaCanBeTheNearest() {
        assertThat(failureOf("missesAJavaStubAndResets")).hasMessageContaining("Nearest stub: GET /invoices/1 (");
    }

    @Test
    void aRequestThatNobodyWaitedForIsJudgedToo() {
        assertThat(failureOf("firesAndForgets")).hasMessageStartingWith("No stub of 'rates' matches GET /lost");
    }

    @Test
    void aComputedAnswerThatThrowsFailsTheTest() {
        assertThat(failureOf("computesBadly"))
                .hasMessageStartingWith("The answer of 'rates' to GET /ping (HttpStubs.respond) failed")
                .hasRootCauseMessage("no rate");
    }

    @Test
    void timesIsExact() {
        assertThat(failureOf("callsOnce")).hasMessageEndingWith("'counted' expected GET /twice 2 times, but got 1.");
        assertThat(failureOf("callsThrice")).hasMessageEndingWith("but got 3.");
        Cases.pass(MetTimesCase.class);
    }

    @Test
    void aPresetsTimesHoldsEvenIfTheServiceIsNeverUsed() {
        assertThat(failureOf("ignoresThePreset"))
                .hasMessageMatching("services.yml:\\d+: 'rates' expected GET /ping 1 time, but got none.");
    }

    @Test
    void aRequestWhileTheContextClosesCounts() {
        assertThat(Cases.failureOf(ClosingCase.class)).hasMessageContaining("No stub of 'rates' matches GET /bye");
    }

    @Test
    void aServerThatCannotStartFailsTheStart() {
        assertThat(Cases.failureOf(BrokenMappingCase.class))
                .hasStackTraceContaining("typo.json is not a WireMock mapping");
    }

    @Test
    void aServiceWithOnlyAUrlPropertyIsToldToDeclareItsOrigin() {
        assertThat(Cases.failureOf(HardCodedCase.class))
                .hasMessageContaining("The service 'main' replaces that origin only in its url-property. Add 'url: "
                        + Decoy.UNDECLARED.https("' to it (properties.yml:"));
    }

    @Test
    void theGuardCanBeTurnedOff() {
        Cases.pass(UnguardedCase.class);
    }

    private static Throwable failureOf(String method) {
        List<Throwable> failures = Cases.failuresIn(Runs.method(MistakesCase.class, method));
        assertThat(failures).hasSize(1);
        return failures.get(0);
    }

    @HttpTest
    static class UndeclaredCase {
        @ParameterizedTest
        @EnumSource
        void calls(Client client) {
            client.tryGet(Decoy.UNDECLARED.http("/secret"));
        }
    }

    @ModuleTest(modules = HttpTest.Empty.class, properties = "spring.config.import=classpath:http/properties.yml")
    static class HardCodedCase {
        @Test
        void calls() {
            Client.JDK.tryGet(Decoy.UNDECLARED.https("/v1"));
        }
    }

    @HttpTest
    static class RedirectCase {
        @ParameterizedTest
        @EnumSource
        void follows(Client client, @Autowired HttpStubs stubs) {
            stubs.respond("rates", "GET /moved", request -> temporaryRedirect(Decoy.UNDECLARED.http("/out")));
            client.tryGet(Decoy.CAPTURED.https("/moved"));
        }
    }

    @HttpTest
    static class MistakesCase {

        @Autowired
        HttpStubs stubs;

        @Test
        void mistypesThePath() {
            Client.JDK.tryGet(Decoy.CAPTURED.https("/pnig?a=1"));
        }

        @Test
        void asksForAMissingBodyFile() {
            Client.JDK.tryGet(stubs.server("legacy").url("/letters/farewell"));
        }

        @Test
        void sendsTheWrongTokenAndAmount() throws Exception {
            HttpRequest request = HttpRequest.newBuilder(
                            URI.create(stubs.server("shop").url("/secure")))
                    .header("Authorization", "Bearer wrong")
                    .header("Cookie", "session=crumb")
                    .POST(BodyPublishers.ofString("{\"amount\":6}"))
                    .build();
            HttpClient.newHttpClient().send(request, BodyHandlers.discarding());
        }

        @Test
        void missesAJavaStubAndResets() {
            stubs.server("rates").stubFor(get("/invoices/1").willReturn(ok()));
            Client.JDK.tryGet(Decoy.CAPTURED.https("/invoices/2"));
            stubs.server("rates").resetAll();
        }

        @Test
        void firesAndForgets() {
            HttpRequest request = HttpRequest.newBuilder(URI.create(Decoy.CAPTURED.https("/lost")))
                    .build();
            var unused = HttpClient.newHttpClient().sendAsync(request, BodyHandlers.discarding());
        }

        @Test
        void computesBadly() {
            stubs.respond("rates", "GET /ping", request -> {
                throw new IllegalArgumentException("no rate");
            });
            Client.JDK.tryGet(Decoy.CAPTURED.https("/ping"));
        }

        @Test
        void callsOnce() {
            Client.JDK.get(stubs.server("counted").url("/twice"));
        }

        @Test
        void callsThrice() {
            callsOnce();
            callsOnce();
            callsOnce();
        }

        @Test
        @Preset("expects-a-ping")
        void ignoresThePreset() {}
    }

    @HttpTest
    static class MetTimesCase {

        @Autowired
        HttpStubs stubs;

        @Test
        void countsWhatJavaAnswered() {
            Client.JDK.get(stubs.server("counted").url("/twice"));
            stubs.respond("counted", "GET /twice", request -> ok());
            Client.JDK.get(stubs.server("counted").url("/twice"));
        }

        @Test
        @Preset("counted-down")
        void expectsNothingOfAStubThatAPresetOverrides() {
            Client.JDK.get(stubs.server("counted").url("/twice"));
        }

        @Test
        void expectsNothingOfAnUnusedService() {}
    }

    @ModuleTest(modules = ClosingCase.Leaver.class, properties = HttpTest.SERVICES)
    static class ClosingCase {

        @Test
        void ends() {}

        static class Leaver {
            @PreDestroy
            void leave() {
                Client.JDK.tryGet(Decoy.CAPTURED.https("/bye"));
            }
        }
    }

    @ModuleTest(modules = BrokenMappingCase.Reader.class, properties = HttpTest.SERVICES)
    static class BrokenMappingCase {

        @Test
        void starts() {}

        static class Reader {
            Reader(@Value("${broken.url}") String url) {}
        }
    }

    @ModuleTest(modules = HttpTest.Empty.class, properties = "module-test.block-undeclared-http=false")
    static class UnguardedCase {
        @Test
        void reachesAnUndeclaredOrigin() {
            assertThat(Client.REST_CLIENT.get(Decoy.REAL.http("/"))).isEqualTo("real");
        }
    }
}
