/**
 * Works out what a test asks for before any context exists: its modules, its application, what it injects, and its
 * environment. All of it is immutable, and is shared by the tests that ask for the same.
 */
@NullMarked
package io.moduletest.setup;

import org.jspecify.annotations.NullMarked;
