/**
 * Captures requests. A patched client asks which test a request belongs to, and that test's router sends it to a stub
 * server, lets it pass or refuses it.
 */
@NullMarked
package io.moduletest.http.clients;

import org.jspecify.annotations.NullMarked;
