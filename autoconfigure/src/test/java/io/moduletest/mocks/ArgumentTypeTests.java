package io.moduletest.mocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.net.URI;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** How {@code args} match parameters that are neither text, numbers nor beans. */
class ArgumentTypeTests {

    @RegisterExtension
    final MocksHarness harness = new MocksHarness();

    interface Desk {
        boolean optional(Optional<String> note);

        boolean type(Class<?> type);

        boolean url(URL url);

        boolean path(Path path);

        boolean price(Price price);

        boolean outcome(Outcome outcome);

        boolean lists(List<String>[] lists);

        boolean numbers(String name, int... numbers);
    }

    /** It has no {@code equals}. */
    static final class Price {
        final BigDecimal amount;

        Price(BigDecimal amount) {
            this.amount = amount;
        }
    }

    sealed interface Outcome {}

    sealed interface Failure extends Outcome {}

    record Approved(int code) implements Outcome {}

    record Declined(String reason) implements Failure {}

    record Pending() implements Failure {}

    private Desk matching(String method, String args) {
        return harness.mock(Desk.class, "{ call: " + method + ", args: " + args + ", returns: true }");
    }

    @Test
    void anOptionalByItsContent() {
        Desk desk = matching("optional", "[a]");

        assertThat(desk.optional(Optional.of("a"))).isTrue();
        assertThat(desk.optional(Optional.of("b"))).isFalse();
        assertThat(desk.optional(Optional.empty())).isFalse();
    }

    @Test
    void anEmptyOptionalByNull() {
        Desk desk = matching("optional", "[null]");

        assertThat(desk.optional(Optional.empty())).isTrue();
        assertThat(desk.optional(Optional.of("a"))).isFalse();
    }

    @Test
    void aClassByItsName() {
        Desk desk = matching("type", "[Approved]");

        assertThat(desk.type(Approved.class)).isTrue();
        assertThat(desk.type(Declined.class)).isFalse();
    }

    @Test
    void aUrlByItsText() throws Exception {
        Desk desk = matching("url", "['http://127.0.0.1/a']");

        assertThat(desk.url(URI.create("http://127.0.0.1/a").toURL())).isTrue();
        assertThat(desk.url(URI.create("http://localhost/a").toURL())).isFalse();
    }

    @Test
    void aPathAsOneValue() {
        Desk desk = matching("path", "[in/a.csv]");

        assertThat(desk.path(Path.of("in", "a.csv"))).isTrue();
        assertThat(desk.path(Path.of("in", "b.csv"))).isFalse();
    }

    @Test
    void aClassAroundOneValueByThatValue() {
        Desk desk = matching("price", "[10.5]");

        assertThat(desk.price(new Price(new BigDecimal("10.50")))).isTrue();
        assertThat(desk.price(new Price(BigDecimal.TEN))).isFalse();
        assertThat(desk.price(null)).isFalse();
    }

    @Test
    void aSealedTypeByTheKeysOfOneSubtype() {
        Desk desk = matching("outcome", "[{ reason: funds }]");

        assertThat(desk.outcome(new Declined("funds"))).isTrue();
        assertThat(desk.outcome(new Declined("fraud"))).isFalse();
        assertThat(desk.outcome(new Approved(1))).isFalse();
        assertThat(desk.outcome(new Pending())).isFalse();
    }

    @Test
    void aKeyThatNoSubtypeHasIsRefused() {
        assertThatThrownBy(() -> matching("outcome", "[{ reeson: funds }]"))
                .hasMessageContainingAll("'reeson'", "'reason'");
    }

    @Test
    void soIsAMisspeltSubtype() {
        assertThatThrownBy(() -> matching("outcome", "[Pendng]")).hasMessageContainingAll("Pendng", "'Pending'");
    }

    @Test
    @SuppressWarnings({"unchecked", "rawtypes"})
    void anArrayOfListsByItsItems() {
        Desk desk = matching("lists", "[[[a, b], [c]]]");

        assertThat(desk.lists(new List[] {List.of("a", "b"), List.of("c")})).isTrue();
        assertThat(desk.lists(new List[] {List.of("a"), List.of("b", "c")})).isFalse();
    }

    @Test
    void varargsSpreadOutOrAsAList() {
        assertThat(matching("numbers", "[a, [1, 2]]").numbers("a", 1, 2)).isTrue();

        Desk desk = matching("numbers", "[a, 1, 2]");
        assertThat(desk.numbers("a", 1, 2)).isTrue();
        assertThat(desk.numbers("a", 1)).isFalse();
    }
}
