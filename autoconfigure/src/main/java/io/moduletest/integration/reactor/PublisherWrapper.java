package io.moduletest.integration.reactor;

import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.values.GenericType;
import io.moduletest.values.ValueConverter;
import io.moduletest.values.ValueMismatch;
import io.moduletest.values.ValueWrapper;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * A {@code Mono}, or else a {@code Flux}.
 */
record PublisherWrapper(boolean single) implements ValueWrapper.Deferred {

    @Override
    public Object of(YamlNode node, GenericType content, ValueConverter converter) {
        if (single) {
            return Mono.justOrEmpty(converter.convert(node, content));
        }
        if (node.isNull()) {
            return Flux.empty();
        }
        List<@Nullable Object> items = converter.items(node, content);
        if (items.stream().anyMatch(Objects::isNull)) {
            throw new ValueMismatch(node.location(), "A Flux cannot emit null.");
        }
        return Flux.fromIterable((List<?>) items);
    }

    @Override
    public Object empty(GenericType content) {
        return single ? Mono.empty() : Flux.empty();
    }

    @Override
    public Object failed(Throwable failure) {
        return single ? Mono.error(failure) : Flux.error(failure);
    }

    /** The delay begins with each subscription. */
    @Override
    public Object delayed(Object publisher, Delay delay) {
        Mono<Object> gate = Mono.create(sink -> {
            Runnable end = TestWaits.beginDeclaredDelay();
            Runnable cancel = delay.thenRun(sink::success);
            Disposable swapped = ReactorCalls.afterSwappedTime(delay.length()).subscribe(tick -> sink.success());
            sink.onDispose(Disposables.composite(cancel::run, swapped, end::run));
        });
        return publisher instanceof Mono<?> mono
                ? mono.delaySubscription(gate)
                : ((Flux<?>) publisher).delaySubscription(gate);
    }
}
