package com.acme.shop.notifications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.moduletest.ModuleTest;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ModuleTest(LoggingMailer.class)
@ExtendWith(OutputCaptureExtension.class)
class MailerTests {

    @Test
    void logsWhatItSends(@Autowired Mailer mailer, CapturedOutput output) {
        mailer.send("buyers", "Hello");

        assertThat(output).contains("Mail to buyers: Hello");
    }

    @TestFactory
    Stream<DynamicTest> everyMailerTakesAnEmptyText(@Autowired List<Mailer> mailers) {
        return mailers.stream()
                .map(mailer -> dynamicTest(
                        mailer.getClass().getSimpleName(),
                        () -> assertThatNoException().isThrownBy(() -> mailer.send("buyers", ""))));
    }
}
