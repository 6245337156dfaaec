/**
 * The API. {@link io.moduletest.ModuleTest} runs a test against a <em>slice</em> of the application: the modules that it
 * names are real, and every other bean that they need is a mock.
 */
@NullMarked
package io.moduletest;

import org.jspecify.annotations.NullMarked;
