/**
 * All that is known about other libraries, in one class or sub-package for each. An integration implements the
 * {@code ...Rules} interfaces of the layers that its library touches, and is named in {@code integrations.list}. Nothing
 * imports it.
 */
@NullMarked
package io.moduletest.integration;

import org.jspecify.annotations.NullMarked;
