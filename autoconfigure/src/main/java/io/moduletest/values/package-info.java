/**
 * Turns a value in the YAML file into a Java object of the type that a method returns, or into a test of its argument. A
 * value that does not fit is reported with its file and line.
 */
@NullMarked
package io.moduletest.values;

import org.jspecify.annotations.NullMarked;
