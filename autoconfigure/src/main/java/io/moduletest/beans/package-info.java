/**
 * Describes a bean and its injection <em>points</em> from its definition and bytecode, without creating it.
 */
@NullMarked
package io.moduletest.beans;

import org.jspecify.annotations.NullMarked;
