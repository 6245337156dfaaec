package consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;

import io.moduletest.ModuleTest;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.WebDriver;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

@ModuleTest(SeleniumTests.Browsers.class)
class SeleniumTests {

    @Test
    void aDriverIsInBootsScope(@Autowired ConfigurableApplicationContext context) {
        assertThat(context.getBeanFactory().getBeanDefinition("driver").getScope())
                .isEqualTo("webDriver");
    }

    @TestConfiguration
    static class Browsers {

        @Bean
        WebDriver driver() {
            return mock(WebDriver.class);
        }
    }
}
