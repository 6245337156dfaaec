/**
 * The parts of WebFlux that speak Reactor: the test client and views of a reactive application, and the connectors of
 * {@code WebClient}.
 */
@NullMarked
package io.moduletest.integration.webflux;

import org.jspecify.annotations.NullMarked;
