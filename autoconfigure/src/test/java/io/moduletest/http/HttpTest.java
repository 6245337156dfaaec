package io.moduletest.http;

import io.moduletest.ModuleTest;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.context.annotation.Configuration;

/** A module test with no beans and the services of {@code http/services.yml}. */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Inherited
@ExtendWith(Decoy.Watch.class)
@ModuleTest(modules = HttpTest.Empty.class, properties = HttpTest.SERVICES)
@interface HttpTest {

    String SERVICES = "spring.config.import=classpath:http/services.yml";

    @Configuration(proxyBeanMethods = false)
    class Empty {}
}
