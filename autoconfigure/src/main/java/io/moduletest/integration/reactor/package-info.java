/**
 * Reactor: publishers as the answers of mocks, and reactive transactions without a database.
 */
@NullMarked
package io.moduletest.integration.reactor;

import org.jspecify.annotations.NullMarked;
