/**
 * Spring Retry: its annotations are on when a module uses them.
 */
@NullMarked
package io.moduletest.integration.retry;

import org.jspecify.annotations.NullMarked;
