/**
 * The pools, futures and clocks that run on a timeline.
 */
@NullMarked
package io.moduletest.time.concurrent;

import org.jspecify.annotations.NullMarked;
