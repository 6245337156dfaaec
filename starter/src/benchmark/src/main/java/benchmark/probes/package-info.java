/** Module tests that measure one feature from the inside. */
@NullMarked
package benchmark.probes;

import org.jspecify.annotations.NullMarked;
