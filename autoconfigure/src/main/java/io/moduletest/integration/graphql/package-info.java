/**
 * Spring for GraphQL.
 */
@NullMarked
package io.moduletest.integration.graphql;

import org.jspecify.annotations.NullMarked;
