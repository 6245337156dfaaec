package io.moduletest.mocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class FixturesTests {

    @RegisterExtension
    final MocksHarness harness = new MocksHarness();

    record Place(String city, String zip) {}

    record Buyer(long id, String fullName, Place address, List<Place> earlier) {}

    private SliceMocks mocks;
    private Fixtures fixtures;

    @BeforeEach
    void open() {
        mocks = harness.open("""
                fixtures:
                  buyer: { id: "${n}", full-name: "Buyer ${n}", address: { city: Oslo, zip: 0123 } }
                  sku: sku-${n}
                  stranger: {}
                """);
        fixtures = mocks.fixtures();
    }

    @Test
    void countsFromOneForEachFixtureUntilAReset() {
        assertThat(fixtures.create("buyer", Buyer.class))
                .isEqualTo(new Buyer(1, "Buyer 1", new Place("Oslo", "0123"), null));
        assertThat(fixtures.list("buyer", Buyer.class, 2)).extracting(Buyer::id).containsExactly(2L, 3L);
        assertThat(fixtures.create("sku", String.class)).isEqualTo("sku-1");

        mocks.reset();

        assertThat(fixtures.create("buyer", Buyer.class).id()).isEqualTo(1);
    }

    @Test
    void overridesMergeDeeplyAndLeaveTheTemplateAlone() {
        assertThat(fixtures.create("buyer", Buyer.class, Map.of("address", Map.of("city", "Bergen")))
                        .address())
                .isEqualTo(new Place("Bergen", "0123"));
        assertThat(fixtures.create("buyer", Buyer.class, Map.of("address.zip", 5))
                        .address())
                .isEqualTo(new Place("Oslo", "5"));
    }

    @Test
    void overridesMayBeObjectsFunctionsAndNull() {
        Place place = new Place("Rome", "1");
        Map<String, Object> overrides = new HashMap<>();
        overrides.put("id", (IntFunction<Integer>) n -> n * 10);
        overrides.put("fullName", null);
        overrides.put("address", place);
        overrides.put("earlier", List.of(place, Map.of("city", "Town ${n}")));

        assertThat(fixtures.list("buyer", Buyer.class, 2, overrides).get(1))
                .isEqualTo(new Buyer(20, null, place, List.of(place, new Place("Town 2", null))));
    }

    @Test
    void aDottedOverrideNeedsNoParentInTheTemplate() {
        assertThat(fixtures.create(
                                "stranger", Buyer.class, Map.of("address.city", "Rome", "address", Map.of("zip", "1")))
                        .address())
                .isEqualTo(new Place("Rome", "1"));
    }

    @Test
    void anArrayOrOptionalGivesItsContent() {
        Place place = new Place("Rome", "1");

        assertThat(fixtures.create(
                        "stranger", Buyer.class, Map.of("fullName", Optional.of("Ann"), "earlier", new Place[] {place
                        })))
                .isEqualTo(new Buyer(0, "Ann", null, List.of(place)));
    }

    @Test
    void anObjectOrFunctionOfAnotherTypeDoesNotBecomeText() {
        Supplier<String> name = () -> "Ann";

        assertThatIllegalStateException()
                .isThrownBy(() -> fixtures.create("buyer", Buyer.class, Map.of("fullName", new Place("Rome", "1"))))
                .withMessageContaining("does not fit String.");
        assertThatIllegalStateException()
                .isThrownBy(() -> fixtures.create("buyer", Buyer.class, Map.of("fullName", name)))
                .withMessageContaining("Only an IntFunction is called");
    }

    @Test
    void refusesWhatItCannotMake() {
        assertThatIllegalStateException()
                .isThrownBy(() -> fixtures.create("byuer", Buyer.class))
                .withMessageEndingWith("Did you mean 'buyer'?");
        assertThatIllegalStateException()
                .isThrownBy(() -> fixtures.create("buyer", Place.class))
                .withMessageStartingWith("application-test.yml:3: Place has no property 'id'.");
        assertThatIllegalStateException()
                .isThrownBy(() -> fixtures.create("buyer", Buyer.class, Map.of("adress", "x")))
                .withMessageStartingWith("The overrides: Buyer has no property 'adress'. Did you mean 'address'?");
        assertThatIllegalArgumentException().isThrownBy(() -> fixtures.list("buyer", Buyer.class, -1));
    }
}
