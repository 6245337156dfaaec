package com.acme.shop.notifications;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.doThrow;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;

import io.moduletest.ModuleTest;
import io.moduletest.time.BackgroundTaskException;
import io.moduletest.time.Flusher;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest(RemindersTests.Reminders.class)
class RemindersTests {

    @Autowired
    Reminders reminders;

    @Autowired
    Mailer mailer;

    @Autowired
    Flusher flusher;

    @Test
    void remindsAfterAnHourAndNotBefore() {
        reminders.remindLater("ada");

        flusher.advance(ofHours(1).minusNanos(1));
        verifyNoInteractions(mailer);

        flusher.advance(ofNanos(1));
        verify(mailer).send("ada", "It is 01:00, and your basket is waiting");
    }

    @Test
    void reportsAMailThatCouldNotBeSent() {
        doThrow(new IllegalStateException("mail server down")).when(mailer).send(any(), any());
        reminders.remindLater("ada");

        assertThatThrownBy(flusher::drain)
                .isInstanceOf(BackgroundTaskException.class)
                .hasRootCauseMessage("mail server down");
    }

    @Test
    void givesUpOnAnAnswerAfterADay() {
        CompletableFuture<String> answer = reminders.answerOf(new CompletableFuture<>());

        assertThat(flusher.await(answer)).isEqualTo("no answer");
        assertThat(flusher.now()).isEqualTo("2030-01-01T23:00:00Z");
    }

    /** Injects neither a clock nor an executor. */
    static class Reminders {

        private final ExecutorService pool = Executors.newCachedThreadPool();

        private final Mailer mailer;

        Reminders(Mailer mailer) {
            this.mailer = mailer;
        }

        void remindLater(String customer) {
            pool.execute(() -> {
                try {
                    TimeUnit.HOURS.sleep(1);
                    LocalTime now = LocalTime.now(ZoneId.of("Europe/Berlin"));
                    mailer.send(customer, "It is " + now + ", and your basket is waiting");
                } catch (InterruptedException ex) {
                    Thread.currentThread().interrupt();
                }
            });
        }

        CompletableFuture<String> answerOf(CompletableFuture<String> reply) {
            return reply.completeOnTimeout("no answer", 1, TimeUnit.DAYS);
        }
    }
}
