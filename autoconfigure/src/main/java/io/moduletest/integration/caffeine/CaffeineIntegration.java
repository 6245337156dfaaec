package io.moduletest.integration.caffeine;

import io.moduletest.infrastructure.CoreParts;
import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.redirect.MethodPatch;
import io.moduletest.support.ReflectiveAccess;
import io.moduletest.time.TimeRules;
import io.moduletest.time.concurrent.Futures;
import io.moduletest.time.concurrent.LastingClock;
import io.moduletest.time.concurrent.TimelineExecutor;
import io.moduletest.time.core.Timeline;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;

/**
 * The caches that the application uses, itself or through Spring, have the timeline for their default ticker, executor
 * and scheduler. That is decided as they are used, since a static one may be older than any test.
 */
final class CaffeineIntegration implements TimeRules, InfrastructureRules {

    private static final String CAFFEINE = "com.github.benmanes.caffeine.";
    private static final String BOUNDED = CAFFEINE + "cache.BoundedLocalCache";
    private static final String SYSTEM_TICKER = CAFFEINE + "cache.SystemTicker";
    private static final String MANAGER = "org.springframework.cache.caffeine.CaffeineCacheManager";
    private static final String SPEC = "spring.cache.caffeine.spec";

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(InfrastructurePart.of()
                .when(usage -> usage.lacks(List.of(MANAGER)) && usage.isSet(SPEC))
                .needing(CoreParts.CACHING));
    }

    @Override
    public boolean isCacheProvider(Environment environment) {
        return environment.containsProperty(SPEC)
                && environment.getProperty("spring.cache.type", "caffeine").equalsIgnoreCase("caffeine");
    }

    @Override
    public List<String> asynchronousTypes() {
        return List.of(CAFFEINE, "org.springframework.cache.caffeine.");
    }

    @Override
    public List<MethodPatch> timePatches() {
        String executor = Executor.class.getName();
        return List.of(
                MethodPatch.onResultOf(BOUNDED, "", "expirationTicker", CaffeineIntegration::ticker),
                MethodPatch.onFieldRead(BOUNDED, "", executor, CaffeineIntegration::executor),
                MethodPatch.onFieldRead(
                        CAFFEINE + "cache.UnboundedLocalCache", "", executor, CaffeineIntegration::executor),
                MethodPatch.onEntry(BOUNDED, "scheduleDrainBuffers(", (none, call) -> maintain(call[0])),
                MethodPatch.onEntry(CAFFEINE + "cache.SystemScheduler", "schedule(", (none, call) -> schedule(call)),
                MethodPatch.onEntry(SYSTEM_TICKER, "read(", (none, call) -> {
                    Timeline timeline = LastingClock.timelineOfCaller(CAFFEINE);
                    return timeline == null ? null : (Object) timeline.readNanoTime();
                }),
                MethodPatch.onEntry(CAFFEINE + "cache.LocalAsyncCache$AbstractCacheView", "resolve(", (none, call) -> {
                            if (call[1] instanceof Future<?> load && LastingClock.timelineOfCaller(CAFFEINE) != null) {
                                Futures.awaitUninterruptibly(load);
                            }
                            return null;
                        })
                        .ifPresent());
    }

    /** The field is replaced, because the cache's views read it too. */
    private static @Nullable Object ticker(@Nullable Object ticker, Object[] call) {
        if (ticker == null || call[0] == null || !ticker.getClass().getName().equals(SYSTEM_TICKER)) {
            return ticker;
        }
        LastingClock clock = LastingClock.of(call[0], CAFFEINE);
        if (clock == null) {
            return ticker;
        }
        Object lasting = Proxy.newProxyInstance(
                ticker.getClass().getClassLoader(),
                ticker.getClass().getInterfaces(),
                (proxy, method, arguments) ->
                        method.getName().equals("read") ? (Object) clock.read() : method.invoke(ticker, arguments));
        ReflectiveAccess.set(call[0], "ticker", lasting);
        return lasting;
    }

    private static @Nullable Object executor(@Nullable Object executor, Object[] call) {
        Timeline timeline = timelineInPlaceOf(executor, call[0]);
        if (timeline == null) {
            return executor;
        }
        timeline.state.onStop(call[0], () -> forgetLoads((Map<?, ?>) call[0]));
        return TimelineExecutor.common(timeline);
    }

    private static @Nullable Timeline timelineInPlaceOf(@Nullable Object executor, @Nullable Object cache) {
        return executor == ForkJoinPool.commonPool() && cache != null && LastingClock.of(cache, CAFFEINE) != null
                ? Timeline.redirectedAndOpen()
                : null;
    }

    /** They were dropped with the test, and whoever asked for their keys next would wait for ever. */
    private static void forgetLoads(Map<?, ?> cache) {
        if (Timeline.redirectedAndOpen() != null && Boolean.TRUE.equals(ReflectiveAccess.call(cache, "isAsync"))) {
            cache.values().removeIf(value -> value instanceof Future<?> load && !load.isDone());
        }
        if (ReflectiveAccess.get(cache, "refreshes") instanceof Map<?, ?> refreshes) {
            refreshes.clear();
        }
    }

    /** Eviction is done at once, and is no task of the application's. Inside a loader it is left to the next call. */
    private static @Nullable Object maintain(Object cache) {
        if (timelineInPlaceOf(ReflectiveAccess.get(cache, "executor"), cache) == null) {
            return null;
        }
        if (StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .takeWhile(name -> !name.startsWith("org.junit.platform."))
                        .noneMatch(ConcurrentHashMap.class.getName()::equals))) {
            ReflectiveAccess.call(cache, "cleanUp");
        }
        return true;
    }

    private static @Nullable Object schedule(Object[] call) {
        Timeline timeline = call[1] instanceof TimelineExecutor
                ? Timeline.redirectedAndOpen()
                : LastingClock.timelineOfCaller(CAFFEINE);
        Runnable handOver = () -> ((Executor) call[1]).execute((Runnable) call[2]);
        return timeline == null
                ? null
                : TimelineExecutor.common(timeline).schedule(handOver, (Long) call[3], (TimeUnit) call[4]);
    }
}
