/** Times whole JVMs that run generated tests, one after another. */
@NullMarked
package benchmark;

import org.jspecify.annotations.NullMarked;
