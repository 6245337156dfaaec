package io.moduletest.integration.webflux;

import io.moduletest.scope.TestScope;
import io.moduletest.time.Flusher;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Puts a {@code WebTestClient}'s exchange on the test's timeline. The handler starts on one of Reactor's threads, as
 * in production, and sees virtual time there. If it does not answer at once, the client drives the flusher while it waits.
 */
final class TimelineExchange implements ExchangeFilterFunction, WebFilter, Ordered {

    // For a filter that waits on the timeline itself, so that the handler is not reached until the flusher runs.
    private static final long PATIENCE_SECONDS = 3;

    private final Flusher flusher;

    private volatile @Nullable Pending pending;

    /** {@code answered} says, once the handler has been subscribed to, whether it has produced the response. */
    private record Pending(TestScope scope, CompletableFuture<Boolean> answered) {}

    TimelineExchange(Flusher flusher) {
        this.flusher = flusher;
    }

    @Override
    public Mono<ClientResponse> filter(ClientRequest request, ExchangeFunction next) {
        return Mono.deferContextual(context -> {
            TestScope scope = TestScope.current();
            if (scope == null || Schedulers.isInNonBlockingThread()) {
                return next.exchange(request);
            }
            Pending current = new Pending(scope, new CompletableFuture<>());
            pending = current;
            CompletableFuture<ClientResponse> response = next.exchange(request)
                    .contextWrite(context)
                    .doOnTerminate(() -> current.answered().complete(true))
                    .toFuture();
            boolean answered = current.answered()
                    .completeOnTimeout(false, PATIENCE_SECONDS, TimeUnit.SECONDS)
                    .join();
            return answered ? Mono.fromFuture(response) : Mono.justOrEmpty(flusher.await(response));
        });
    }

    /** The last filter, since security hands the exchange to another thread. */
    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        return inScope(exchange, chain, true);
    }

    /** For the module's own filters. */
    WebFilter first() {
        return (exchange, chain) -> inScope(exchange, chain, false);
    }

    private Mono<Void> inScope(ServerWebExchange exchange, WebFilterChain chain, boolean last) {
        Pending current = pending;
        if (current == null) {
            return chain.filter(exchange);
        }
        Executor inScope = task -> {
            try (TestScope.Binding binding = current.scope().assist()) {
                task.run();
            } finally {
                if (last) {
                    current.answered().complete(exchange.getResponse().isCommitted());
                }
            }
        };
        return Mono.defer(() -> chain.filter(exchange)).subscribeOn(Schedulers.fromExecutor(inScope));
    }
}
