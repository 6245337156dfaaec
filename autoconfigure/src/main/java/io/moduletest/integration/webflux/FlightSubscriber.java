package io.moduletest.integration.webflux;

import io.moduletest.http.server.RequestLog;
import io.moduletest.scope.TestScope;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/**
 * Keeps a request in flight while its subscriber is waiting for a signal or handling one. A subscriber that asks for
 * nothing may be waiting for virtual time, so it must not hold that still.
 */
final class FlightSubscriber<T> implements CoreSubscriber<T>, Subscription {

    private final CoreSubscriber<? super T> subscriber;

    private final RequestLog traffic;

    private final String request;
    private final Consumer<T> beforeNext;

    private volatile Subscription subscription = Operators.emptySubscription();

    // All that follows is guarded by this.

    private long demand;

    private int signalsUnderWay;

    private boolean ended;

    private RequestLog.@Nullable Flight flight;

    FlightSubscriber(CoreSubscriber<? super T> subscriber, RequestLog traffic, String request, Consumer<T> beforeNext) {
        this.subscriber = subscriber;
        this.beforeNext = beforeNext;
        this.traffic = traffic;
        this.request = request;
    }

    static <T> Flux<T> follow(Flux<T> source, RequestLog traffic, String request) {
        return source.hide().transform(FlightSubscriber.<T>lift(traffic, request));
    }

    static <T> Function<? super Publisher<T>, ? extends Publisher<T>> lift(RequestLog traffic, String request) {
        return Operators.<T, T>lift(
                (source, subscriber) -> new FlightSubscriber<T>(subscriber, traffic, request, value -> {}));
    }

    @Override
    public Context currentContext() {
        return subscriber.currentContext();
    }

    @Override
    public void onSubscribe(Subscription source) {
        subscription = source;
        subscriber.onSubscribe(this);
    }

    @Override
    public void request(long count) {
        update(() -> demand = Operators.addCap(demand, Math.max(count, 0)));
        subscription.request(count);
    }

    @Override
    public void cancel() {
        subscription.cancel();
        update(() -> ended = true);
    }

    @Override
    public void onNext(T value) {
        beforeNext.accept(value);
        signal(() -> demand--, () -> subscriber.onNext(value));
    }

    @Override
    public void onError(Throwable error) {
        signal(() -> ended = true, () -> subscriber.onError(error));
    }

    @Override
    public void onComplete() {
        signal(() -> ended = true, subscriber::onComplete);
    }

    private void signal(Runnable change, Runnable delivery) {
        update(() -> {
            signalsUnderWay++;
            change.run();
        });
        try (TestScope.Binding binding = traffic.assist()) {
            delivery.run();
        } finally {
            update(() -> signalsUnderWay--);
        }
    }

    private synchronized void update(Runnable change) {
        change.run();
        boolean inFlight = signalsUnderWay > 0 || (demand > 0 && !ended);
        if (inFlight && flight == null) {
            flight = traffic.depart(request);
        } else if (!inFlight && flight != null) {
            flight.close();
            flight = null;
        }
    }
}
