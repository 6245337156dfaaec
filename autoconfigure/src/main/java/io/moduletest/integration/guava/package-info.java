/**
 * Guava: its futures and its wrappers for executors.
 */
@NullMarked
package io.moduletest.integration.guava;

import org.jspecify.annotations.NullMarked;
