/**
 * The one place that rewrites bytecode, and it knows no client or clock. A {@code CallHook} redirects calls in the
 * application's classes; a {@code MethodPatch} changes a method of the JDK or of a library for all its callers.
 */
@NullMarked
package io.moduletest.redirect;

import org.jspecify.annotations.NullMarked;
