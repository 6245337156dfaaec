/**
 * Resilience4j, and Spring Cloud's circuit breakers.
 */
@NullMarked
package io.moduletest.integration.resilience4j;

import org.jspecify.annotations.NullMarked;
