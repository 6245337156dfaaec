package io.moduletest.mocks;

import org.springframework.util.ClassUtils;

/** The types that only carry a value. Those of optional libraries are known by name, so that they load only if used. */
enum Wrapper {
    NONE,
    OPTIONAL,
    FUTURE,
    MONO,
    FLUX,
    PAGE,
    RESPONSE;

    static Wrapper of(Class<?> type) {
        return switch (type.getName()) {
            case "java.util.Optional" -> OPTIONAL;
            case "java.util.concurrent.Future",
                    "java.util.concurrent.CompletionStage",
                    "java.util.concurrent.CompletableFuture" -> FUTURE;
            case "reactor.core.publisher.Mono" -> MONO;
            case "reactor.core.publisher.Flux" -> FLUX;
            case "org.reactivestreams.Publisher" ->
                ClassUtils.isPresent("reactor.core.publisher.Flux", Wrapper.class.getClassLoader()) ? FLUX : NONE;
            case "org.springframework.data.domain.Page",
                    "org.springframework.data.domain.PageImpl",
                    "org.springframework.data.domain.Slice",
                    "org.springframework.data.util.Streamable" -> PAGE;
            case "org.springframework.http.ResponseEntity", "org.springframework.http.HttpEntity" -> RESPONSE;
            default -> NONE;
        };
    }

    /** Whether its value, or its failure, can arrive after the call has returned. */
    boolean isDeferred() {
        return this == FUTURE || this == MONO || this == FLUX;
    }
}
