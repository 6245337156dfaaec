/**
 * The HTTP services that a test declares. A service's server starts when the test first uses it, and requests reach it
 * through a {@code url-property} or by being captured in the client.
 */
@NullMarked
package io.moduletest.http;

import org.jspecify.annotations.NullMarked;
