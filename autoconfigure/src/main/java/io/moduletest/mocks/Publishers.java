package io.moduletest.mocks;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** All that touches Reactor. Its signatures mention none of Reactor's types. */
final class Publishers {

    private Publishers() {}

    static Object mono(@Nullable Object value) {
        return value == null ? Mono.empty() : Mono.just(value);
    }

    static Object flux(List<?> items) {
        return Flux.fromIterable(items);
    }

    static Object failed(Wrapper kind, Throwable failure) {
        return kind == Wrapper.MONO ? Mono.error(failure) : Flux.error(failure);
    }

    /** The delay begins with each subscription. */
    static Object delayed(Object publisher, Duration delay, String description, Delays delays) {
        Mono<Object> gate = Mono.create(sink -> {
            if (subscriberWillBlock()) {
                delays.sleep(delay, description);
                sink.success();
            } else {
                delays.schedule(delay, description, sink::success);
            }
        });
        return publisher instanceof Mono<?> mono
                ? mono.delaySubscription(gate)
                : ((Flux<?>) publisher).delaySubscription(gate);
    }

    /** Reactor's own waits do not drive the timeline, so a scheduled signal would never reach them. */
    private static boolean subscriberWillBlock() {
        return StackWalker.getInstance()
                .walk(frames -> frames.takeWhile(frame -> !frame.getClassName().startsWith("io.moduletest.time."))
                        .anyMatch(frame -> frame.getClassName().startsWith("reactor.")
                                && (frame.getMethodName().startsWith("block")
                                        || frame.getMethodName().equals("verify")
                                        || frame.getClassName().endsWith("BlockingIterable"))));
    }
}
