/**
 * Kotlin and its coroutines.
 */
@NullMarked
package io.moduletest.integration.kotlin;

import org.jspecify.annotations.NullMarked;
