/**
 * Makes mocks and answers their calls. The declared answers are a mock's default answer, so any stubbing in Java wins over
 * them and a reset brings them back.
 */
@NullMarked
package io.moduletest.mocks;

import org.jspecify.annotations.NullMarked;
