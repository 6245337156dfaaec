package consumer;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest({AspectTests.Greeter.class, AspectTests.Emphasis.class})
class AspectTests {

    @Test
    void aNamedAspectAdvisesTheModulesBeans(@Autowired Greeter greeter) {
        assertThat(greeter.greet()).isEqualTo("Hello!");
    }

    static class Greeter {

        public String greet() {
            return "Hello";
        }
    }

    @Aspect
    static class Emphasis {

        @Around("execution(String consumer.AspectTests.Greeter.greet())")
        Object exclaim(ProceedingJoinPoint call) throws Throwable {
            return call.proceed() + "!";
        }
    }
}
