package com.acme.shop.storefront;

import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Configuration;

/** The shop's pages and its JSON API. */
@Configuration(proxyBeanMethods = false)
@ComponentScan
public class StorefrontModule {}
