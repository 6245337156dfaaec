/**
 * Ties a slice to a JUnit test. The extension opens a lease for each test instance, the lease starts a
 * {@code RunningSlice} when Spring first asks for a context, and after the test the slice says what went wrong unseen and
 * closes.
 */
@NullMarked
package io.moduletest.slice;

import org.jspecify.annotations.NullMarked;
