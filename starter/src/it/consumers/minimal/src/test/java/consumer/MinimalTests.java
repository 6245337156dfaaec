package consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;

import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import io.moduletest.Preset;
import io.moduletest.mocks.Fixtures;
import io.moduletest.time.Flusher;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.SpringBootVersion;
import org.springframework.core.SpringVersion;
import org.springframework.test.context.TestContext;
import org.springframework.util.ClassUtils;

@ModuleTest
class MinimalTests {

    @Autowired
    Watcher watcher;

    @Autowired
    Journal journal;

    @Autowired
    Flusher flusher;

    @Test
    void aScheduledJobReadsVirtualTimeAndADeclaredAnswer() {
        flusher.advance(Duration.ofDays(1));

        verify(journal).note("2030-01-01T12:00 10.50");
    }

    @Test
    void anAsyncMethodSleepsInVirtualTime() throws Exception {
        watcher.later();
        flusher.advance(Duration.ofSeconds(59));
        verifyNoInteractions(journal);

        flusher.drain();
        verify(journal).note("later");
    }

    @RepeatedTest(2)
    @Preset("two-prices")
    void aStaticPoolIsOnTheTimeline() throws Exception {
        Instant start = flusher.now();

        assertThat(watcher.count()).isEqualTo(2);
        assertThat(flusher.now()).isEqualTo(start.plusSeconds(5));
    }

    @Test
    void theJdkClientIsServed(@Autowired Feed feed) {
        assertThat(flusher.await(feed.latest())).isEqualTo("{\"price\":10.50}");
    }

    @Test
    void fixturesNeedNoMapperOfTheApplications(@Autowired Fixtures fixtures) {
        assertThat(fixtures.list("price", Prices.Price.class, 2))
                .extracting(Prices.Price::sku)
                .containsExactly("sku-1", "sku-2");
    }

    @Test
    void theSliceDescribesItself(@Autowired ModuleSlice slice) {
        assertThat(slice.report()).contains("Prices, for Watcher");
        assertThat(slice.diagram()).contains("Journal (mock)");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "com.fasterxml.jackson.databind.ObjectMapper", "tools.jackson.databind.ObjectMapper",
                        "com.google.gson.Gson",
                "org.apache.hc.client5.http.classic.HttpClient", "org.eclipse.jetty.client.HttpClient",
                        "jakarta.servlet.Servlet",
                "org.springframework.web.client.RestClient", "org.springframework.transaction.TransactionManager"
            })
    void theStarterBringsNothingThatSpringWouldPickForTheApplication(String className) {
        assertThat(ClassUtils.isPresent(className, null)).isFalse();
    }

    @Test
    void theConsumersBootDecidesTheVersions() {
        assertThat(SpringBootVersion.getVersion()).isEqualTo(System.getProperty("expected.boot"));
        assertThat(SpringVersion.getVersion()).isEqualTo(System.getProperty("expected.spring"));
        assertThat(jarOf(TestContext.class)).endsWith("-" + System.getProperty("expected.spring") + ".jar");
        assertThat(jarOf(Test.class)).endsWith("-" + System.getProperty("expected.junit") + ".jar");
        assertThat(jarOf(Mockito.class)).endsWith("-" + System.getProperty("expected.mockito") + ".jar");
    }

    private static String jarOf(Class<?> type) {
        return type.getProtectionDomain().getCodeSource().getLocation().getPath();
    }
}
