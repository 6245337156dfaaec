/** Turns YAML into checked, immutable values that know their file and line. Nothing here is API. */
@NullMarked
package io.moduletest.settings;

import org.jspecify.annotations.NullMarked;
