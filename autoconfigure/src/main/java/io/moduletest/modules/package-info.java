/**
 * Chooses the bean definitions. The loader parses the named modules, and the completer adds the real things that they need
 * from outside. The result is recorded, so that the other tests of the class replay it without parsing.
 */
@NullMarked
package io.moduletest.modules;

import org.jspecify.annotations.NullMarked;
