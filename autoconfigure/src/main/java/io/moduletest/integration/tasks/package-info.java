/**
 * Boot's executor and scheduler.
 */
@NullMarked
package io.moduletest.integration.tasks;

import org.jspecify.annotations.NullMarked;
