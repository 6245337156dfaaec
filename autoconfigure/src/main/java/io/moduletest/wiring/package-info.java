/**
 * Gives each missing dependency a <em>stand-in</em>, which is usually a mock. The planner decides from the definitions
 * alone, the registry makes what it planned, and the bean factory asks the resolver wherever Spring finds no bean.
 */
@NullMarked
package io.moduletest.wiring;

import org.jspecify.annotations.NullMarked;
