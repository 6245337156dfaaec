package io.moduletest.mocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.server.ResponseStatusException;

class ThrownTests {

    @RegisterExtension
    final MocksHarness harness = new MocksHarness();

    interface Gate {
        void open();
    }

    enum Reason {
        UNKNOWN,
        NO_TICKET
    }

    static class Refused extends RuntimeException {
        final Reason reason;

        Refused(Reason reason) {
            super(reason.name());
            this.reason = reason;
        }

        Refused(Reason reason, String message) {
            super(message);
            this.reason = reason;
        }
    }

    private <T extends Throwable> T thrown(Class<T> type, String message) {
        String entry =
                "call: open, throws: " + type.getCanonicalName() + (message == null ? "" : ", message: " + message);
        return catchThrowableOfType(type, harness.mock(Gate.class, "{ " + entry + " }")::open);
    }

    @ParameterizedTest
    @CsvSource({
        ", UNKNOWN, UNKNOWN",
        "NO_TICKET, NO_TICKET, NO_TICKET",
        "go away, UNKNOWN, go away",
        "NO_TICKET at all, NO_TICKET, NO_TICKET at all"
    })
    void anEnumIsTheConstantThatTheMessageStartsWithOrElseTheFirst(String message, Reason reason, String text) {
        Refused refused = thrown(Refused.class, message);

        assertThat(refused.reason).isEqualTo(reason);
        assertThat(refused).hasMessage(text);
    }

    @ParameterizedTest
    @CsvSource({", 500", "gone, 500", "404, 404", "409 sold out, 409", "NOT_FOUND, 404"})
    void aStatusIsTheOneThatTheMessageStartsWithOrElseAnError(String message, int status) {
        assertThat(thrown(ResponseStatusException.class, message)
                        .getStatusCode()
                        .value())
                .isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource({", 400", "404 Not Found, 404"})
    void aClientErrorHasAStatusOfItsKind(String message, int status) {
        assertThat(thrown(HttpClientErrorException.class, message)
                        .getStatusCode()
                        .value())
                .isEqualTo(status);
    }
}
