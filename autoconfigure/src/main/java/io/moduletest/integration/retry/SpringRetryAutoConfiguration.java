package io.moduletest.integration.retry;

import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Configuration;
import org.springframework.retry.annotation.EnableRetry;
import org.springframework.retry.annotation.RetryConfiguration;

/** Switches Spring Retry's annotations on, since {@code @EnableRetry} usually sits on the application class. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.aspectj.lang.annotation.Aspect")
@ConditionalOnMissingBean(RetryConfiguration.class)
@EnableRetry
final class SpringRetryAutoConfiguration {}
