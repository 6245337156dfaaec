/**
 * Spring Security. A module's filter chain is real; without one, requests still carry the test's user. Security finds much
 * by looking it up in the context, so its configuration code and expressions are read to see what needs a mock.
 */
@NullMarked
package io.moduletest.integration.security;

import org.jspecify.annotations.NullMarked;
