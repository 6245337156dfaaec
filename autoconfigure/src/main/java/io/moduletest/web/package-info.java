/** Controllers and templates. */
@NullMarked
package io.moduletest.web;

import org.jspecify.annotations.NullMarked;
