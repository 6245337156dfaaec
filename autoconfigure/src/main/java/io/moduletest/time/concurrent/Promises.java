package io.moduletest.time.concurrent;

import io.moduletest.support.IdentityRegistry;
import io.moduletest.time.core.TaskOrigin;
import io.moduletest.time.core.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;

/**
 * Follows the {@code CompletableFuture}s of one test's tasks and the stages that depend on them, and fails the test for
 * what one of their functions throws and nobody reads. A failure passes down a chain as one object, so reading it from
 * any stage is enough.
 */
@SuppressWarnings("FutureReturnValueIgnored")
@API(status = API.Status.INTERNAL)
public final class Promises {

    private static final IdentityRegistry<Object, Followed> FOLLOWED = new IdentityRegistry<>();

    /** What a function has thrown, unlike what was handed to {@code completeExceptionally}. */
    private static final IdentityRegistry<Throwable, Boolean> THROWN = new IdentityRegistry<>();

    /** By root cause. */
    private final IdentityRegistry<Throwable, Boolean> read = new IdentityRegistry<>();

    /** The parts of the stages that combine several and are not done yet. */
    private final IdentityRegistry<Object, List<CompletableFuture<?>>> open = new IdentityRegistry<>();

    private Promises() {}

    public record Followed(Timeline timeline, TaskOrigin origin) {}

    /** Depends on a future without reading it. */
    public interface Onlooker extends BiConsumer<@Nullable Object, @Nullable Throwable> {}

    public static Promises of(Timeline timeline) {
        return timeline.state.of(Promises.class, Promises.class, () -> {
            timeline.state.atTheEnd(() -> FOLLOWED.removeIf(followed -> followed.timeline == timeline));
            return new Promises();
        });
    }

    public static @Nullable Followed followed(@Nullable Object future) {
        return future == null ? null : FOLLOWED.get(future);
    }

    /** With {@code anyFailure}, also one that {@link #thrown} has not been told of. */
    public static void follow(CompletableFuture<?> future, Followed followed, boolean anyFailure) {
        Promises promises = of(followed.timeline);
        FOLLOWED.put(future, followed);
        onFailure(future, failure -> {
            if (THROWN.remove(rootOf(failure)) != null || anyFailure) {
                followed.timeline.failures.inFuture(
                        followed.origin, failure, () -> promises.read.get(rootOf(failure)) != null);
            }
        });
    }

    public static void thrown(Throwable failure) {
        if (!FOLLOWED.isEmpty() || Timeline.current() != null) {
            THROWN.put(rootOf(failure), true);
        }
    }

    /** A task that fails with what it has read, as Spring does for a returned future, leaves it to be read again. */
    void passedOn(Throwable failure) {
        read.remove(rootOf(failure));
    }

    /** Now, or when it fails. */
    public void read(CompletableFuture<?> future) {
        onFailure(future, failure -> read.put(rootOf(failure), true));
        List<CompletableFuture<?>> parts = open.remove(future);
        if (parts != null) {
            parts.forEach(this::read);
        }
    }

    /** Of its parts' failures, only the one that it takes on is left to be read. */
    public void combine(CompletableFuture<?> whole, Object... parts) {
        List<CompletableFuture<?>> futures = new ArrayList<>();
        for (Object part : parts) {
            if (part instanceof CompletableFuture<?> future && !Futures.isMock(future)) {
                futures.add(future);
            }
        }
        open.put(whole, futures);
        whole.whenComplete((Onlooker) (value, taken) -> {
            open.remove(whole);
            futures.forEach(part -> onFailure(part, failure -> {
                if (taken == null || !rootOf(taken).equals(rootOf(failure))) {
                    read.put(rootOf(failure), true);
                }
            }));
        });
    }

    private static void onFailure(CompletableFuture<?> future, Consumer<Throwable> action) {
        future.whenComplete((Onlooker) (value, failure) -> {
            if (failure != null) {
                action.accept(failure);
            }
        });
    }

    private static Throwable rootOf(Throwable failure) {
        return NestedExceptionUtils.getMostSpecificCause(failure);
    }
}
