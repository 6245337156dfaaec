/**
 * Spring Data and its stores. A repository whose store is not in the slice becomes a mock.
 */
@NullMarked
package io.moduletest.integration.data;

import org.jspecify.annotations.NullMarked;
