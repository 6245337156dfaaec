package io.moduletest.web;

import io.moduletest.ModuleTest;

@ModuleTest(properties = "spring.main.web-application-type=reactive")
class ReactiveViewsTests extends ServletViewsTests {}
