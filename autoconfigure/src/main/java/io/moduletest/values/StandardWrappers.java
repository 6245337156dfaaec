package io.moduletest.values;

import io.moduletest.settings.yaml.YamlNode;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;

/** The wrappers of the JDK and of Spring. */
final class StandardWrappers {

    private StandardWrappers() {}

    static @Nullable ValueWrapper forType(Class<?> type) {
        return switch (type.getName()) {
            case "java.util.Optional" -> new OptionalWrapper();
            case "java.util.concurrent.Future",
                    "java.util.concurrent.CompletionStage",
                    "java.util.concurrent.CompletableFuture" -> new FutureWrapper();
            case "org.springframework.http.ResponseEntity", "org.springframework.http.HttpEntity" ->
                new ResponseWrapper();
            default -> null;
        };
    }

    private static final class OptionalWrapper implements ValueWrapper {

        @Override
        public Object of(YamlNode node, GenericType content, ValueConverter converter) {
            return Optional.ofNullable(converter.convert(node, content));
        }

        @Override
        public Object empty(GenericType content) {
            return Optional.empty();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // They go to the caller of the mock.
    private static final class FutureWrapper implements ValueWrapper.Deferred {

        @Override
        public Object of(YamlNode node, GenericType content, ValueConverter converter) {
            return CompletableFuture.completedFuture(converter.convert(node, content));
        }

        @Override
        public Object empty(GenericType content) {
            return CompletableFuture.completedFuture(EmptyValues.of(content));
        }

        @Override
        public Object failed(Throwable failure) {
            return CompletableFuture.failedFuture(failure);
        }

        @Override
        public Object delayed(Object ready, Delay delay) {
            CompletableFuture<Object> later = new CompletableFuture<>();
            delay.thenRun(() -> ((CompletableFuture<?>) ready)
                    .handle((value, failure) ->
                            failure == null ? later.complete(value) : later.completeExceptionally(failure)));
            return later;
        }
    }

    private static final class ResponseWrapper implements ValueWrapper {

        @Override
        public Object of(YamlNode node, GenericType content, ValueConverter converter) {
            Object body = converter.convert(node, content);
            return body == null ? ResponseEntity.ok().build() : ResponseEntity.ok(body);
        }

        @Override
        public @Nullable Object empty(GenericType content) {
            return null;
        }
    }
}
