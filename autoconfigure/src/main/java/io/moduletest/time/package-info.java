/** The virtual timeline. */
@NullMarked
package io.moduletest.time;

import org.jspecify.annotations.NullMarked;
