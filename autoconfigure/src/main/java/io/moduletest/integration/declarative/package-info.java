/**
 * HTTP clients that are declared as interfaces. A test makes one real by naming it.
 */
@NullMarked
package io.moduletest.integration.declarative;

import org.jspecify.annotations.NullMarked;
