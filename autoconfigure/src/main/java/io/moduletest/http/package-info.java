/** Declared HTTP responses, served by WireMock. */
@NullMarked
package io.moduletest.http;

import org.jspecify.annotations.NullMarked;
