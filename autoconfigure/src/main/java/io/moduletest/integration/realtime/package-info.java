/**
 * Libraries whose threads and waits have nothing to do with a test's time.
 */
@NullMarked
package io.moduletest.integration.realtime;

import org.jspecify.annotations.NullMarked;
