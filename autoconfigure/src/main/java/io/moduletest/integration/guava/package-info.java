/**
 * Guava: its futures, its wrappers for executors, and what reads its ticker.
 */
@NullMarked
package io.moduletest.integration.guava;

import org.jspecify.annotations.NullMarked;
