package com.acme.shop.inventory;

import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Configuration;

/** Knows what is in stock. */
@Configuration(proxyBeanMethods = false)
@ComponentScan
public class InventoryModule {}
