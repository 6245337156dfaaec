/**
 * The JDK's {@code HttpClient}. Its methods for sending are patched, so it is captured however it was built.
 */
@NullMarked
package io.moduletest.integration.jdkclient;

import org.jspecify.annotations.NullMarked;
