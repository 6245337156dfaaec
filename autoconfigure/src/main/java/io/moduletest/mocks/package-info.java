/** Makes mocks and gives them their declared answers. */
@NullMarked
package io.moduletest.mocks;

import org.jspecify.annotations.NullMarked;
