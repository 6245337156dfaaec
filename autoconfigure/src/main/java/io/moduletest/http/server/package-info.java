/**
 * Serves and matches stubs, and alone knows WireMock's insides. One Jetty listens on a pool of ports for the whole JVM;
 * each test borrows a port and puts its own stubs and journal behind it.
 */
@NullMarked
package io.moduletest.http.server;

import org.jspecify.annotations.NullMarked;
