/** Chooses and defines the real infrastructure that a slice uses. Nothing here is API. */
@NullMarked
package io.moduletest.infrastructure;

import org.jspecify.annotations.NullMarked;
