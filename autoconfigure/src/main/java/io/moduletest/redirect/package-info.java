/** The one place that rewrites bytecode. Nothing here is API. */
@NullMarked
package io.moduletest.redirect;

import org.jspecify.annotations.NullMarked;
