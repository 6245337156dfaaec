/**
 * The application's aspects.
 */
@NullMarked
package io.moduletest.integration.aspectj;

import org.jspecify.annotations.NullMarked;
