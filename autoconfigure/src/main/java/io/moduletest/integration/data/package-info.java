/**
 * Spring Data, MyBatis and their stores. A repository whose store is not in the slice becomes a mock. One that a test
 * names is real, on a <em>named store</em>: start reading at {@code NamedStore}.
 */
@NullMarked
package io.moduletest.integration.data;

import org.jspecify.annotations.NullMarked;
