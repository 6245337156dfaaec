/**
 * What is real in every slice, such as transactions and caches. It comes in <em>parts</em>, and a part is set up only if
 * the usage of the modules calls for it, so a slice pays for nothing else.
 */
@NullMarked
package io.moduletest.infrastructure;

import org.jspecify.annotations.NullMarked;
