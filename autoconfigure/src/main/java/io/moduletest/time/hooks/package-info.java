/**
 * What leads the JDK's waits, threads and pools, and the application's calls, to the timeline.
 */
@NullMarked
package io.moduletest.time.hooks;

import org.jspecify.annotations.NullMarked;
