/**
 * What Kafka's mocks return.
 */
@NullMarked
package io.moduletest.integration.kafka;

import org.jspecify.annotations.NullMarked;
