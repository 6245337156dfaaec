/**
 * The timeline in a slice's context: its beans, {@code @Async}, {@code @Scheduled} and the flusher.
 */
@NullMarked
package io.moduletest.time.spring;

import org.jspecify.annotations.NullMarked;
