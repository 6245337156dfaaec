/**
 * Bean Validation: a real validator on the test's clock, and mocks for what constraint validators inject.
 */
@NullMarked
package io.moduletest.integration.validation;

import org.jspecify.annotations.NullMarked;
