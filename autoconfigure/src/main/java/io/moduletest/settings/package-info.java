/**
 * Turns what the property sources say under {@code module-test} into checked, immutable settings. Each document is read
 * into a <em>layer</em>, and the layers are merged in Spring Boot's order.
 */
@NullMarked
package io.moduletest.settings;

import org.jspecify.annotations.NullMarked;
