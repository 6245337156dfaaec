/**
 * SQL databases, with the repositories and mappers on them. What a test names is real, on a <em>named store</em>: start
 * reading at {@code NamedStore}.
 */
@NullMarked
package io.moduletest.integration.sql;

import org.jspecify.annotations.NullMarked;
