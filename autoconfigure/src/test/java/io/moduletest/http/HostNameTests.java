package io.moduletest.http;

import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.client.WireMock.temporaryRedirect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import io.moduletest.testing.ColdJvm;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.annotation.HttpExchange;
import org.springframework.web.service.registry.ImportHttpServices;

/** Requests to host names, in a JVM that knows no names but those of a hosts file, which lead to its own decoys. */
class HostNameTests {

    @Test
    void undeclaredHostsAreRefusedAndDeclaredOnesCaptured(@TempDir Path folder) throws Exception {
        Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.1 localhost outside.test partner.test\n");

        ColdJvm.run(folder, Main.class, "-Djdk.net.hosts.file=" + hosts);
    }

    private static String outside() {
        return "http://outside.test:" + Decoy.UNDECLARED.port();
    }

    static final class Main {

        public static void main(String[] arguments) {
            try {
                System.setProperty("partner", "partner.test:" + Decoy.CAPTURED.port());
                check();
            } catch (Throwable ex) {
                ex.printStackTrace();
                System.exit(1);
            }
            // The pools of some clients would keep the JVM for a minute.
            System.exit(0);
        }

        private static void check() {
            int clients = DirectClient.values().length;
            Cases.pass(DeclaredCase.class, ServiceNameCase.class, UnrewrittenCase.class);
            assertThat(Cases.failuresIn(Cases.run(RefusedCase.class)))
                    .hasSize(clients + (clients - 3))
                    .allSatisfy(failure -> assertThat(failure)
                            .hasMessageStartingWith("Refused ")
                            .hasMessageContaining("no service is declared for " + outside()));
            assertThat(Cases.failuresIn(Cases.run(LoopbackCase.class)))
                    .hasSize(clients)
                    .allSatisfy(failure -> assertThat(failure)
                            .hasMessage("real real")
                            .satisfies(report -> assertThat(report.getSuppressed()[0].getMessage())
                                    .containsPattern("localhost:\\d+\\S* -> let through")
                                    .containsPattern("127.0.0.1:\\d+\\S* -> let through")));
            Decoy.Watch.assertUntouched();
        }
    }

    @ExtendWith(Decoy.Watch.class)
    @ModuleTest(modules = HttpTest.Empty.class, properties = "module-test.http.partner.url=https://${partner}")
    static class DeclaredCase {

        @ParameterizedTest
        @EnumSource
        void isCaptured(DirectClient client, @Autowired HttpStubs stubs) {
            stubs.respond("partner", "GET /ping", request -> ok("pong"));

            assertThat(client.get("https://" + System.getProperty("partner") + "/ping"))
                    .isEqualTo("pong");
        }
    }

    @HttpTest
    static class RefusedCase {

        @ParameterizedTest
        @EnumSource
        void swallowsTheRefusal(DirectClient client) {
            assertThatException()
                    .isThrownBy(() -> client.get(outside() + "/x"))
                    .withStackTraceContaining("ConnectException: Refused");
        }

        @ParameterizedTest
        @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = ".*MINIMAL.*")
        void isRedirected(DirectClient client, @Autowired HttpStubs stubs) {
            stubs.respond("shop", "GET /away", request -> temporaryRedirect(outside() + "/x"));

            assertThatException().isThrownBy(() -> client.get("http://shop/away"));
        }
    }

    @ModuleTest(HttpTest.Empty.class)
    static class LoopbackCase {

        @ParameterizedTest
        @EnumSource
        void failsToShowItsReport(DirectClient client) {
            throw new AssertionError(client.get(Decoy.REAL.http("/x")) + " "
                    + client.get("http://localhost:" + Decoy.REAL.port() + "/x"));
        }
    }

    @FeignClient("shop")
    interface Shop {
        @GetMapping("/items/special")
        String special();
    }

    @HttpExchange
    interface Catalog {
        @GetExchange("/items/special")
        String special();
    }

    @Configuration(proxyBeanMethods = false)
    @ImportHttpServices(group = "shop", types = Catalog.class)
    static class Groups {}

    @ExtendWith(Decoy.Watch.class)
    @ModuleTest(
            modules = {Shop.class, Catalog.class},
            properties = HttpTest.SERVICES)
    static class ServiceNameCase {

        @RepeatedTest(2)
        void reachesTheServiceOfThatName(@Autowired Shop shop, @Autowired Catalog catalog) {
            assertThat(shop.special()).isEqualTo("special");
            assertThat(catalog.special()).isEqualTo("special");
            assertThat(Client.REST_TEMPLATE.get("http://shop/items/special")).isEqualTo("special");
        }
    }

    @ExtendWith(Decoy.Watch.class)
    @ModuleTest(
            modules = Shop.class,
            properties = {HttpTest.SERVICES, "module-test.redirect=false"})
    static class UnrewrittenCase {

        @Test
        void reachesTheServiceOfThatName(@Autowired Shop shop) {
            assertThat(shop.special()).isEqualTo("special");
        }
    }
}
