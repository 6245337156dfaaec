/**
 * What Spring Data's repositories do when they are mocks.
 */
@NullMarked
package io.moduletest.integration.repositories;

import org.jspecify.annotations.NullMarked;
