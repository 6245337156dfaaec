/**
 * Jetty's HTTP client.
 */
@NullMarked
package io.moduletest.integration.jetty;

import org.jspecify.annotations.NullMarked;
