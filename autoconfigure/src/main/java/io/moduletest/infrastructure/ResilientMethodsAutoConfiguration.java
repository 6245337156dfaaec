package io.moduletest.infrastructure;

import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Configuration;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.resilience.annotation.ResilientMethodsConfiguration;

/** Switches Spring 7's {@code @Retryable} and {@code @ConcurrencyLimit} on, since the annotation that enables them usually sits on the application class. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnMissingBean(ResilientMethodsConfiguration.class)
@EnableResilientMethods(proxyTargetClass = true)
final class ResilientMethodsAutoConfiguration {}
