/**
 * The JDK's {@code HttpURLConnection}, which is also the default transport of Feign and {@code WebServiceTemplate}.
 */
@NullMarked
package io.moduletest.integration.urlconnection;

import org.jspecify.annotations.NullMarked;
