package io.moduletest.web;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.asyncDispatch;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.htmlunit.Page;
import org.htmlunit.WebClient;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.MvcResult;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.DeferredResultProcessingInterceptor;
import org.springframework.web.context.request.async.WebAsyncTask;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

@ModuleTest(value = AsyncTimeoutTests.Quotes.class, properties = "spring.mvc.async.request-timeout=30s")
class AsyncTimeoutTests {

    @RestController
    static class Quotes {
        final List<String> events = new CopyOnWriteArrayList<>();
        DeferredResult<String> open = new DeferredResult<>();
        SseEmitter stream = new SseEmitter();

        @GetMapping("/next")
        DeferredResult<String> next(@RequestParam Optional<Long> millis) {
            open = new DeferredResult<>(millis.orElse(null));
            open.onTimeout(() -> events.add("timed out"));
            open.onCompletion(() -> events.add("completed"));
            return open;
        }

        @GetMapping("/tomorrow")
        DeferredResult<String> tomorrow(@RequestParam long millis) {
            DeferredResult<String> result = new DeferredResult<>(millis);
            CompletableFuture.delayedExecutor(1, TimeUnit.DAYS).execute(() -> result.setResult("42"));
            return result;
        }

        @GetMapping("/unanswered")
        DeferredResult<String> unanswered(NativeWebRequest request) {
            WebAsyncUtils.getAsyncManager(request)
                    .registerDeferredResultInterceptors(new DeferredResultProcessingInterceptor() {
                        @Override
                        public <T> boolean handleTimeout(NativeWebRequest timedOut, DeferredResult<T> result) {
                            return false;
                        }
                    });
            return next(Optional.empty());
        }

        @GetMapping("/computed")
        Callable<String> computed() {
            return () -> {
                try {
                    TimeUnit.HOURS.sleep(1);
                } catch (InterruptedException ex) {
                    events.add("interrupted");
                }
                return "late";
            };
        }

        @GetMapping("/estimated")
        WebAsyncTask<String> estimated() {
            WebAsyncTask<String> task = new WebAsyncTask<>(2_000, computed());
            task.onTimeout(() -> "estimate");
            return task;
        }

        @GetMapping("/stream")
        SseEmitter stream() throws IOException {
            stream = new SseEmitter(60_000L);
            stream.onTimeout(() -> events.add("timed out"));
            stream.onCompletion(() -> events.add("completed"));
            stream.send("first");
            return stream;
        }
    }

    @Autowired
    MockMvc mvc;

    @Autowired
    MockMvcTester tester;

    @Autowired
    Quotes quotes;

    @Autowired
    Flusher flusher;

    private MvcResult start(String uri) throws Exception {
        return mvc.perform(get(uri)).andReturn();
    }

    private void assertTimesOutAfter(Duration timeout, MvcResult started) throws Exception {
        flusher.advance(timeout.minusNanos(1));
        assertThat(quotes.events).isEmpty();

        flusher.advance(ofNanos(1));
        assertThat(quotes.events).containsExactly("timed out", "completed");
        assertThat(quotes.open.setResult("late")).isFalse();

        mvc.perform(asyncDispatch(started)).andExpect(status().isServiceUnavailable());
        assertThat(quotes.events).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 10_000, 3_600_000})
    void aDeferredResultTimesOutAtItsDeadlineAndNotBefore(long millis) throws Exception {
        assertTimesOutAfter(Duration.ofMillis(millis), start("/next?millis=" + millis));
    }

    @Test
    void withoutItsOwnItHasTheApplicationsTimeOut() throws Exception {
        assertTimesOutAfter(ofSeconds(30), start("/next"));
    }

    @ParameterizedTest
    @ValueSource(longs = {0, -1, -5})
    void zeroOrLessIsNoTimeOut(long millis) throws Exception {
        assertThat(tester.get().uri("/tomorrow?millis=" + millis)).hasBodyTextEqualTo("42");
        assertThat(start("/next?millis=" + millis)
                        .getRequest()
                        .getAsyncContext()
                        .getTimeout())
                .isEqualTo(millis);
    }

    @Test
    void aResultInTimeCallsTheTimeOutOff() throws Exception {
        MvcResult started = start("/next");
        quotes.open.setResult("42");
        flusher.advance(ofDays(1));

        mvc.perform(asyncDispatch(started)).andExpect(content().string("42"));
        assertThat(quotes.events).containsExactly("completed");
    }

    @Test
    void anOpenRequestIsNoPendingWork() throws Exception {
        start("/next");

        assertThat(flusher.pending()).isEmpty();
        flusher.drain();
        assertThat(quotes.open.isSetOrExpired()).isFalse();
    }

    @Test
    void aTimeOutThatNobodyAnswersIsAServerError() throws Exception {
        MvcResult started = start("/unanswered");
        flusher.advance(ofSeconds(30));

        assertThat(started.getResponse().getStatus()).isEqualTo(500);
        assertThat(quotes.events).containsExactly("timed out", "completed");
    }

    @Test
    void aCallableIsInterrupted() {
        Instant start = flusher.now();

        assertThat(tester.get().uri("/computed")).hasStatus(503);
        assertThat(flusher.now()).isEqualTo(start.plusSeconds(30));
        assertThat(quotes.events).containsExactly("interrupted");
    }

    @Test
    void aTaskAnswersWithItsFallback() throws Exception {
        MvcResult started = start("/estimated");
        flusher.advance(ofSeconds(2));

        assertThat(started.getAsyncResult()).isEqualTo("estimate");
        mvc.perform(asyncDispatch(started)).andExpect(content().string("estimate"));
    }

    @Test
    void aStreamEndsWithWhatItHasSent() throws Exception {
        MvcResult started = start("/stream");
        flusher.advance(ofSeconds(59));
        quotes.stream.send("second");
        flusher.advance(ofSeconds(1));

        assertThat(quotes.events).containsExactly("timed out", "completed");
        assertThatIllegalStateException().isThrownBy(() -> quotes.stream.send("third"));
        mvc.perform(asyncDispatch(started))
                .andExpect(status().isOk())
                .andExpect(content().string("data: first\n\ndata: second\n\n"));
    }

    @Test
    void everyClientWaitsForTheTimeOut(
            @Autowired WebTestClient client, @Autowired WebClient browser, @Autowired WebApplicationContext context)
            throws Exception {
        client.get().uri("/next").exchange().expectStatus().isEqualTo(503);
        assertThat(browser.<Page>getPage("/estimated").getWebResponse().getContentAsString())
                .isEqualTo("estimate");
        assertThat(MockMvcTester.from(context).get().uri("/next")).hasStatus(503);
    }

    record Guarded(HandlerInterceptor interceptor) {}

    @Configuration
    static class Routes {
        @Bean
        RouterFunction<ServerResponse> routes() {
            return RouterFunctions.route()
                    .GET(
                            "/routed",
                            request -> ServerResponse.async(new CompletableFuture<ServerResponse>(), ofSeconds(5)))
                    .build();
        }
    }

    @Nested
    @ModuleTest({Routes.class, Guarded.class})
    class WithOtherModules {
        @Test
        void aRouterFunctionTimesOut() {
            Instant start = flusher.now();

            assertThat(tester.get().uri("/routed")).hasStatus(503);
            assertThat(flusher.now()).isEqualTo(start.plusSeconds(5));
        }

        @Test
        void anInterceptorThatTheyLackIsStillAMock(@Autowired Guarded guarded) {
            assertThat(Mockito.mockingDetails(guarded.interceptor()).isMock()).isTrue();
        }
    }

    @Nested
    @ModuleTest(properties = "spring.mvc.async.request-timeout=10s")
    class WithAnotherValue {
        @Test
        void itApplies() throws Exception {
            assertTimesOutAfter(ofSeconds(10), start("/next"));
        }
    }

    @Nested
    @ModuleTest(properties = "module-test.redirect=false")
    class WithoutRedirection {
        @Test
        void theFlusherStillReachesIt() throws Exception {
            assertTimesOutAfter(ofSeconds(30), start("/next"));
        }
    }
}
