/**
 * HtmlUnit: a browser that gets its pages from the slice's controllers, and opens no connection.
 */
@NullMarked
package io.moduletest.integration.htmlunit;

import org.jspecify.annotations.NullMarked;
