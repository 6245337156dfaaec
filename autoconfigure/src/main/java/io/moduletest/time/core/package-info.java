/**
 * The timeline of one test: its clock, its threads, and who of them runs when.
 */
@NullMarked
package io.moduletest.time.core;

import org.jspecify.annotations.NullMarked;
