package io.moduletest.integration.kotlin;

import io.moduletest.redirect.MethodPatch;
import io.moduletest.scope.ThreadRules;
import io.moduletest.time.TimeRules;
import java.util.ArrayList;
import java.util.List;

/** The dispatchers and timers of kotlinx.coroutines pass their work to the test that submits it. */
final class CoroutineTime implements TimeRules, ThreadRules {

    private static final String COROUTINES = "kotlinx.coroutines.";

    @Override
    public List<String> sharedThreads() {
        return List.of("DefaultDispatcher-worker-");
    }

    @Override
    public List<String> threadMakers() {
        return List.of("kotlin.concurrent.", COROUTINES + "ThreadPoolDispatcherKt");
    }

    @Override
    public List<String> redirectedClasses() {
        return List.of("kotlin.time.MonotonicTimeSource", COROUTINES + "channels.TickerChannelsKt");
    }

    @Override
    public List<String> virtualWaits() {
        return List.of(COROUTINES + "BlockingCoroutine", COROUTINES + "AbstractTimeSourceKt");
    }

    @Override
    public List<String> asynchronousTypes() {
        return List.of(COROUTINES);
    }

    @Override
    public List<MethodPatch> timePatches() {
        List<MethodPatch> patches = new ArrayList<>(List.of(
                MethodPatch.onEntry(
                        COROUTINES + "EventLoopImplBase",
                        "scheduleResumeAfterDelay(",
                        (none, call) -> CoroutineCalls.resumeAfter((Long) call[1], call[2])),
                MethodPatch.onEntry(
                        COROUTINES + "EventLoopImplBase",
                        "scheduleInvokeOnTimeout(",
                        (none, call) -> CoroutineCalls.invokeAfter((Long) call[1], (Runnable) call[2])),
                MethodPatch.onEntry(COROUTINES + "YieldKt", "yield(", (none, call) -> CoroutineCalls.yielded()),
                MethodPatch.onEntry(
                        COROUTINES + "internal.CoroutineExceptionHandlerImpl_commonKt",
                        "handleUncaughtCoroutineException(",
                        (none, call) -> CoroutineCalls.dropAfterTheEnd()),
                MethodPatch.onEntry(
                        COROUTINES + "internal.CoroutineExceptionHandlerImplKt",
                        "propagateExceptionFinalResort(",
                        (none, call) -> CoroutineCalls.escaped((Throwable) call[1]))));
        for (String dispatcher :
                List.of("SchedulerCoroutineDispatcher", "DefaultIoScheduler", "UnlimitedIoScheduler")) {
            for (String method : List.of("dispatch(", "dispatchYield(")) {
                patches.add(MethodPatch.onEntry(
                        COROUTINES + "scheduling." + dispatcher,
                        method,
                        (none, call) -> CoroutineCalls.dispatch((Runnable) call[2])));
            }
        }
        return patches;
    }
}
