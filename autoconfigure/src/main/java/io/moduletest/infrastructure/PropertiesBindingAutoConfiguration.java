package io.moduletest.infrastructure;

import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Configuration;

/** Binds and validates {@code @ConfigurationProperties} beans. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties
final class PropertiesBindingAutoConfiguration {}
