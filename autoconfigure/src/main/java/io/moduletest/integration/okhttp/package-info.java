/**
 * OkHttp 3.14 to 5, and so Retrofit.
 */
@NullMarked
package io.moduletest.integration.okhttp;

import org.jspecify.annotations.NullMarked;
