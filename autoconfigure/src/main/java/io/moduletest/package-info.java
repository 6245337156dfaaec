/** Chooses the beans of a {@link io.moduletest.ModuleTest}, and starts and ends its slice. */
@NullMarked
package io.moduletest;

import org.jspecify.annotations.NullMarked;
