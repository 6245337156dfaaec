/**
 * Spring Security's OAuth2 client.
 */
@NullMarked
package io.moduletest.integration.oauth2;

import org.jspecify.annotations.NullMarked;
