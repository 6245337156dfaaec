/**
 * Lets a test call its controllers and render its templates without a server, and supplies Boot's builders of HTTP clients.
 */
@NullMarked
package io.moduletest.web;

import org.jspecify.annotations.NullMarked;
