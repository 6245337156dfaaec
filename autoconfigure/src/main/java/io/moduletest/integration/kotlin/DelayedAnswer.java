package io.moduletest.integration.kotlin;

import io.moduletest.time.core.Agenda;
import io.moduletest.time.core.TimelineThread;
import io.moduletest.time.core.Wait;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import kotlin.ResultKt;
import kotlin.coroutines.Continuation;
import kotlin.coroutines.intrinsics.IntrinsicsKt;
import kotlin.coroutines.jvm.internal.ContinuationImpl;
import kotlinx.coroutines.DelayKt;
import org.jspecify.annotations.Nullable;

/** What Kotlin would compile {@code delay(after); outcome()} to. So the caller can time out, and its thread is free. */
@SuppressWarnings({"serial", "KotlinInternal"})
final class DelayedAnswer extends ContinuationImpl {

    private final Supplier<@Nullable Object> outcome;

    private DelayedAnswer(Continuation<Object> caller, Supplier<@Nullable Object> outcome) {
        super(caller);
        this.outcome = outcome;
    }

    /** Null if the delay has not suspended. */
    @SuppressWarnings("unchecked")
    static @Nullable Object begin(Agenda agenda, Object caller, Duration after, Supplier<@Nullable Object> outcome) {
        long due = agenda.after(TimeUnit.NANOSECONDS.convert(after));
        DelayedAnswer answer = new DelayedAnswer((Continuation<Object>) caller, () -> {
            // Under runTest, only that one's own time has passed so far.
            TimelineThread me = TimelineThread.redirected();
            if (me != null && due > agenda.now()) {
                me.waits.awaitUninterruptibly(Wait.sleep(due - agenda.now()));
            }
            return outcome.get();
        });
        Object result = DelayKt.delay(after.toMillis(), answer);
        return IntrinsicsKt.getCOROUTINE_SUSPENDED().equals(result) ? result : null;
    }

    @Override
    protected @Nullable Object invokeSuspend(Object delayed) {
        ResultKt.throwOnFailure(delayed);
        return outcome.get();
    }
}
