package io.moduletest.settings;

import org.jspecify.annotations.Nullable;

/** A function that may have no result. */
interface Partial<A, R> {
    @Nullable
    R apply(A argument);
}
