/**
 * Spring Cloud Config's client.
 */
@NullMarked
package io.moduletest.integration.cloudconfig;

import org.jspecify.annotations.NullMarked;
