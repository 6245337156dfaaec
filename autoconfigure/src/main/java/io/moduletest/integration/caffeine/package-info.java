/**
 * Caffeine's caches.
 */
@NullMarked
package io.moduletest.integration.caffeine;

import org.jspecify.annotations.NullMarked;
