package io.moduletest;

/** A mistake in a test's set-up. Its message is complete, so it is thrown without Spring's wrappers. */
final class Mistake extends IllegalStateException {

    Mistake(String message) {
        super(message);
    }

    Mistake(String message, Throwable cause) {
        super(message, cause);
    }
}
