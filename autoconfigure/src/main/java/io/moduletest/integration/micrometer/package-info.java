/**
 * Micrometer: registries of meters and observations that keep everything in memory.
 */
@NullMarked
package io.moduletest.integration.micrometer;

import org.jspecify.annotations.NullMarked;
