/**
 * Describes a slice to a person: the report that is attached to a failure, and the diagram. Both are drawn from one graph
 * of who needs whom, and making them creates no bean.
 */
@NullMarked
package io.moduletest.report;

import org.jspecify.annotations.NullMarked;
