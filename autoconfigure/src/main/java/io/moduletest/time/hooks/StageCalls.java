package io.moduletest.time.hooks;

import static io.moduletest.redirect.CallHook.At.CALL;

import io.moduletest.redirect.CallHook;
import io.moduletest.time.concurrent.Promises;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apiguardian.api.API;

/** What the asynchronous methods of {@code CompletionStage} become in rewritten classes. */
@API(status = API.Status.INTERNAL)
public final class StageCalls {

    private StageCalls() {}

    @CallHook(CALL)
    public static <T> CompletionStage<?> thenApplyAsync(CompletionStage<T> stage, Function<T, ?> fn) {
        Executor executor = Promises.defaultExecutor(Redirection.timeline(), stage);
        return executor != null ? thenApplyAsync(stage, fn, executor) : stage.thenApplyAsync(fn);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> thenApplyAsync(
            CompletionStage<T> stage, Function<T, ?> fn, Executor executor) {
        return Promises.watched(Redirection.timeline(), stage).thenApplyAsync(fn, executor);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> thenAcceptAsync(CompletionStage<T> stage, Consumer<T> fn) {
        Executor executor = Promises.defaultExecutor(Redirection.timeline(), stage);
        return executor != null ? thenAcceptAsync(stage, fn, executor) : stage.thenAcceptAsync(fn);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> thenAcceptAsync(CompletionStage<T> stage, Consumer<T> fn, Executor executor) {
        return Promises.watched(Redirection.timeline(), stage).thenAcceptAsync(fn, executor);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> thenRunAsync(CompletionStage<T> stage, Runnable fn) {
        Executor executor = Promises.defaultExecutor(Redirection.timeline(), stage);
        return executor != null ? thenRunAsync(stage, fn, executor) : stage.thenRunAsync(fn);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> thenRunAsync(CompletionStage<T> stage, Runnable fn, Executor executor) {
        return Promises.watched(Redirection.timeline(), stage).thenRunAsync(fn, executor);
    }

    @CallHook(CALL)
    public static <T, U> CompletionStage<?> thenComposeAsync(
            CompletionStage<T> stage, Function<T, CompletionStage<U>> fn) {
        Executor executor = Promises.defaultExecutor(Redirection.timeline(), stage);
        return executor != null ? thenComposeAsync(stage, fn, executor) : stage.thenComposeAsync(fn);
    }

    @CallHook(CALL)
    public static <T, U> CompletionStage<?> thenComposeAsync(
            CompletionStage<T> stage, Function<T, CompletionStage<U>> fn, Executor executor) {
        return Promises.watched(Redirection.timeline(), stage).thenComposeAsync(fn, executor);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> thenCombineAsync(
            CompletionStage<T> stage, CompletionStage<T> other, BiFunction<T, T, ?> fn) {
        Executor executor = Promises.defaultExecutor(Redirection.timeline(), stage);
        return executor != null ? thenCombineAsync(stage, other, fn, executor) : stage.thenCombineAsync(other, fn);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> thenCombineAsync(
            CompletionStage<T> stage, CompletionStage<T> other, BiFunction<T, T, ?> fn, Executor executor) {
        return Promises.watched(Redirection.timeline(), stage).thenCombineAsync(other, fn, executor);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> thenAcceptBothAsync(
            CompletionStage<T> stage, CompletionStage<T> other, BiConsumer<T, T> fn) {
        Executor executor = Promises.defaultExecutor(Redirection.timeline(), stage);
        return executor != null
                ? thenAcceptBothAsync(stage, other, fn, executor)
                : stage.thenAcceptBothAsync(other, fn);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> thenAcceptBothAsync(
            CompletionStage<T> stage, CompletionStage<T> other, BiConsumer<T, T> fn, Executor executor) {
        return Promises.watched(Redirection.timeline(), stage).thenAcceptBothAsync(other, fn, executor);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> runAfterBothAsync(
            CompletionStage<T> stage, CompletionStage<T> other, Runnable fn) {
        Executor executor = Promises.defaultExecutor(Redirection.timeline(), stage);
        return executor != null ? runAfterBothAsync(stage, other, fn, executor) : stage.runAfterBothAsync(other, fn);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> runAfterBothAsync(
            CompletionStage<T> stage, CompletionStage<T> other, Runnable fn, Executor executor) {
        return Promises.watched(Redirection.timeline(), stage).runAfterBothAsync(other, fn, executor);
    }

    @CallHook(CALL)
    public static <T, U> CompletionStage<?> applyToEitherAsync(
            CompletionStage<T> stage, CompletionStage<T> other, Function<T, U> fn) {
        Executor executor = Promises.defaultExecutor(Redirection.timeline(), stage);
        return executor != null ? applyToEitherAsync(stage, other, fn, executor) : stage.applyToEitherAsync(other, fn);
    }

    @CallHook(CALL)
    public static <T, U> CompletionStage<?> applyToEitherAsync(
            CompletionStage<T> stage, CompletionStage<T> other, Function<T, U> fn, Executor executor) {
        return Promises.watched(Redirection.timeline(), stage).applyToEitherAsync(other, fn, executor);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> acceptEitherAsync(
            CompletionStage<T> stage, CompletionStage<T> other, Consumer<T> fn) {
        Executor executor = Promises.defaultExecutor(Redirection.timeline(), stage);
        return executor != null ? acceptEitherAsync(stage, other, fn, executor) : stage.acceptEitherAsync(other, fn);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> acceptEitherAsync(
            CompletionStage<T> stage, CompletionStage<T> other, Consumer<T> fn, Executor executor) {
        return Promises.watched(Redirection.timeline(), stage).acceptEitherAsync(other, fn, executor);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> runAfterEitherAsync(
            CompletionStage<T> stage, CompletionStage<T> other, Runnable fn) {
        Executor executor = Promises.defaultExecutor(Redirection.timeline(), stage);
        return executor != null
                ? runAfterEitherAsync(stage, other, fn, executor)
                : stage.runAfterEitherAsync(other, fn);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> runAfterEitherAsync(
            CompletionStage<T> stage, CompletionStage<T> other, Runnable fn, Executor executor) {
        return Promises.watched(Redirection.timeline(), stage).runAfterEitherAsync(other, fn, executor);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> handleAsync(CompletionStage<T> stage, BiFunction<T, Throwable, ?> fn) {
        Executor executor = Promises.defaultExecutor(Redirection.timeline(), stage);
        return executor != null ? handleAsync(stage, fn, executor) : stage.handleAsync(fn);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> handleAsync(
            CompletionStage<T> stage, BiFunction<T, Throwable, ?> fn, Executor executor) {
        return Promises.watched(Redirection.timeline(), stage).handleAsync(fn, executor);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> whenCompleteAsync(CompletionStage<T> stage, BiConsumer<T, Throwable> fn) {
        Executor executor = Promises.defaultExecutor(Redirection.timeline(), stage);
        return executor != null ? whenCompleteAsync(stage, fn, executor) : stage.whenCompleteAsync(fn);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> whenCompleteAsync(
            CompletionStage<T> stage, BiConsumer<T, Throwable> fn, Executor executor) {
        return Promises.watched(Redirection.timeline(), stage).whenCompleteAsync(fn, executor);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> exceptionallyAsync(CompletionStage<T> stage, Function<Throwable, T> fn) {
        Executor executor = Promises.defaultExecutor(Redirection.timeline(), stage);
        return executor != null ? exceptionallyAsync(stage, fn, executor) : stage.exceptionallyAsync(fn);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> exceptionallyAsync(
            CompletionStage<T> stage, Function<Throwable, T> fn, Executor executor) {
        return Promises.watched(Redirection.timeline(), stage).exceptionallyAsync(fn, executor);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> exceptionallyComposeAsync(
            CompletionStage<T> stage, Function<Throwable, CompletionStage<T>> fn) {
        Executor executor = Promises.defaultExecutor(Redirection.timeline(), stage);
        return executor != null ? exceptionallyComposeAsync(stage, fn, executor) : stage.exceptionallyComposeAsync(fn);
    }

    @CallHook(CALL)
    public static <T> CompletionStage<?> exceptionallyComposeAsync(
            CompletionStage<T> stage, Function<Throwable, CompletionStage<T>> fn, Executor executor) {
        return Promises.watched(Redirection.timeline(), stage).exceptionallyComposeAsync(fn, executor);
    }
}
