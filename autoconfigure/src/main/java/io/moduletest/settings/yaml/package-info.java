/**
 * Parses YAML, within limits, into a tree whose nodes know their file and line, and reads its keys as Spring Boot would.
 */
@NullMarked
package io.moduletest.settings.yaml;

import org.jspecify.annotations.NullMarked;
