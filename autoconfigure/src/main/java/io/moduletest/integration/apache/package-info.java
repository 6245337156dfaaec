/**
 * Apache's HttpClient 4 and 5, blocking and asynchronous.
 */
@NullMarked
package io.moduletest.integration.apache;

import org.jspecify.annotations.NullMarked;
