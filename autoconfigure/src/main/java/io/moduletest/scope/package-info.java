/**
 * Says which test a thread works for, and whether a class is the application's. Rewritten code is shared by the whole JVM,
 * so it asks this on every call.
 */
@NullMarked
package io.moduletest.scope;

import org.jspecify.annotations.NullMarked;
