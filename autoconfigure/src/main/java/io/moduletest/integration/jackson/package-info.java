/**
 * Jackson 2 and 3: the application's mapper is real, and its annotations apply to declared values.
 */
@NullMarked
package io.moduletest.integration.jackson;

import org.jspecify.annotations.NullMarked;
