/**
 * Small tools that know nothing of slices, and the list of integrations that every layer may ask.
 */
@NullMarked
package io.moduletest.support;

import org.jspecify.annotations.NullMarked;
