package io.moduletest.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import io.moduletest.settings.Environments;
import io.moduletest.settings.yaml.YamlNode.Sequence;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.math.BigDecimal;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Currency;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.PageRequest;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ResponseEntity;
import org.springframework.util.MultiValueMap;

class ValueConverterTests {

    static <T> T convert(String yaml, Class<T> type) {
        return type.cast(convert(yaml, GenericType.of(type)));
    }

    @SuppressWarnings("unchecked")
    private static <T> T convert(String yaml, ParameterizedTypeReference<T> type) {
        return (T) convert(yaml, GenericType.of(ResolvableType.forType(type)));
    }

    private static Object convert(String yaml, GenericType type) {
        Sequence holder = (Sequence)
                Environments.settings("module-test.fixtures.a:\n  - " + yaml).fixture("a");
        return ValueConverter.LENIENT.convert(holder.items().get(0), type);
    }

    enum Colour {
        DARK_RED,
        @JsonProperty("sky")
        BLUE
    }

    enum Code {
        OK;

        @JsonValue
        String code() {
            return "00";
        }
    }

    record Sku(String value) {}

    record Line(
            Sku sku,
            int quantity,
            Optional<String> note,
            @JsonProperty("hue") Colour colour) {
        Line {
            if (quantity < 0) {
                throw new IllegalArgumentException("negative");
            }
        }
    }

    record Box<T>(T content, Map<Colour, List<T>> more) {}

    static class JavaBean {
        private String name = "unnamed";
        private int size = 3;

        JavaBean() {}

        JavaBean(String name, int size) {
            throw new AssertionError("the other constructor will do");
        }

        void setName(String name) {
            this.name = name.toUpperCase(Locale.ROOT);
        }
    }

    static class Identified<I> {
        @Id
        I id;
    }

    @Entity
    static class Invoice extends Identified<Long> {
        private BigDecimal total;
        private final List<Line> lines = new ArrayList<>();

        protected Invoice() {}
    }

    static final class Money {
        final long cents;
        final Currency currency;

        Money(BigDecimal amount, Currency currency) {
            this.cents = amount.movePointRight(2).longValueExact();
            this.currency = currency;
        }
    }

    static final class Built {
        final String text;

        private Built(Builder builder) {
            this.text = builder.greeting + " " + builder.name;
        }

        static Builder builder() {
            return new Builder();
        }

        static final class Builder {
            private String greeting = "Hello";
            private String name;

            Builder withName(String name) {
                this.name = name;
                return this;
            }

            Built build() {
                return new Built(this);
            }
        }
    }

    sealed interface Verdict<T> {
        record Approved<V>(V value) implements Verdict<V> {}

        record Declined<V>(String reason) implements Verdict<V> {}

        record Failed<V>(String reason) implements Verdict<V> {}

        record Pending<V>() implements Verdict<V> {}
    }

    interface Summary {
        String getName();

        long total();

        default String text() {
            return getName() + total();
        }
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes(@JsonSubTypes.Type(value = Dog.class, name = "dog"))
    interface Animal {}

    record Dog(String name) implements Animal {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes(@JsonSubTypes.Type(value = Filled.class, name = "filled"))
    interface Envelope<T> {}

    record Filled<T>(T content) implements Envelope<T> {}

    record Basket(String owner, List<Sku> items) {
        Basket {
            items = List.copyOf(items);
        }
    }

    interface Tagged {
        List<String> getTags();
    }

    sealed interface Fate {
        enum Unknown implements Fate {
            LOST
        }

        record Sold(int price) implements Fate {}
    }

    static Stream<Object[]> scalars() {
        return Stream.of(
                new Object[] {"0123", "0123"},
                new Object[] {"NO", "NO"},
                new Object[] {"10.50", "10.50"},
                new Object[] {"10.50", new BigDecimal("10.50")},
                new Object[] {"\"7\"", 7L},
                new Object[] {"1_000", 1000},
                new Object[] {"0.1", 0.1f},
                new Object[] {".inf", Double.POSITIVE_INFINITY},
                new Object[] {"x", 'x'},
                new Object[] {"yes", true},
                new Object[] {"dark-red", Colour.DARK_RED},
                new Object[] {"sky", Colour.BLUE},
                new Object[] {"\"00\"", Code.OK},
                new Object[] {"2030-01-31", LocalDate.of(2030, 1, 31)},
                new Object[] {"12:30", LocalTime.of(12, 30)},
                new Object[] {"2030-01-31 12:30", LocalDateTime.of(2030, 1, 31, 12, 30)},
                new Object[] {"1970-01-01T01:00+01:00", Instant.EPOCH},
                new Object[] {"1970-01-01T00:00:00Z", Date.from(Instant.EPOCH)},
                new Object[] {"2030-01", YearMonth.of(2030, 1)},
                new Object[] {"90s", Duration.ofSeconds(90)},
                new Object[] {"P2D", Period.ofDays(2)},
                new Object[] {"00000000-0000-0001-0000-000000000002", new UUID(1, 2)},
                new Object[] {"urn:a", URI.create("urn:a")},
                new Object[] {"nb-NO", Locale.forLanguageTag("nb-NO")},
                new Object[] {"EUR", Currency.getInstance("EUR")},
                new Object[] {"hi", new byte[] {'h', 'i'}},
                new Object[] {"[1, 2]", new int[] {1, 2}},
                new Object[] {"3", OptionalInt.of(3)},
                new Object[] {"sku-1", new Sku("sku-1")});
    }

    @ParameterizedTest
    @MethodSource
    void scalars(String yaml, Object expected) {
        assertThat((Object) convert(yaml, expected.getClass())).isEqualTo(expected);
    }

    @Test
    void abstractTypesWithAFactory() {
        assertThat(convert("Europe/Oslo", ZoneId.class)).isEqualTo(ZoneId.of("Europe/Oslo"));
        assertThat(convert("404", HttpStatusCode.class).value()).isEqualTo(404);
    }

    @Test
    void recordsAndNestedGenerics() {
        Box<Line> box = convert(
                "{ content: { sku: a, hue: BLUE }, more: { dark-red: [{ sku: { value: b }, note: n, quantity: 2 }] } }",
                new ParameterizedTypeReference<>() {});

        assertThat(box.content()).isEqualTo(new Line(new Sku("a"), 0, Optional.empty(), Colour.BLUE));
        assertThat(box.more())
                .isEqualTo(Map.of(Colour.DARK_RED, List.of(new Line(new Sku("b"), 2, Optional.of("n"), null))));
    }

    @Test
    void aJavaBeanUsesItsSettersAndKeepsItsDefaults() {
        assertThat(convert("{ name: a }", JavaBean.class))
                .extracting("name", "size")
                .containsExactly("A", 3);
    }

    @Test
    void anEntityNeedsNoSetters() {
        Invoice invoice = convert("{ id: 5, total: 1.10, lines: [{ sku: a }] }", Invoice.class);

        assertThat(invoice.id).isEqualTo(5L);
        assertThat(invoice.total).hasToString("1.10");
        assertThat(invoice.lines).extracting(Line::sku).containsExactly(new Sku("a"));
    }

    @Test
    void aClassWithOnlyAConstructorOrABuilder() {
        assertThat(convert("{ amount: 1.50, currency: EUR }", Money.class).cents)
                .isEqualTo(150);
        assertThat(convert("{ name: Ann }", Built.class).text).isEqualTo("Hello Ann");
    }

    @Test
    void aSealedTypeIsToldByItsKeysOrItsName() {
        List<Verdict<Sku>> verdicts =
                convert("[{ value: a }, { Declined: { reason: r } }, Pending]", new ParameterizedTypeReference<>() {});

        assertThat(verdicts)
                .containsExactly(
                        new Verdict.Approved<>(new Sku("a")), new Verdict.Declined<>("r"), new Verdict.Pending<>());
        assertThatThrownBy(() -> convert("{ reason: r }", Verdict.class)).hasMessageContaining("do not single out");
    }

    @Test
    void anInterfaceOfGetters() {
        assertThat(convert("{ name: a, total: 2 }", Summary.class).text()).isEqualTo("a2");
    }

    @Test
    void jacksonMakesWhatOnlyItCan() {
        assertThat(convert("{ kind: dog, name: Rex }", Animal.class)).isEqualTo(new Dog("Rex"));
        assertThatThrownBy(() -> convert("{ kind: dog, nmae: Rex }", Animal.class))
                .hasMessageContaining("nmae");
        assertThat((Object) convert("{ a: 10.50 }", tools.jackson.databind.JsonNode.class))
                .hasToString("{\"a\":10.50}");
    }

    @Test
    void jacksonIsToldTheTypeArguments() {
        assertThat(convert(
                        "{ kind: filled, content: { value: a } }", new ParameterizedTypeReference<Envelope<Sku>>() {}))
                .isEqualTo(new Filled<>(new Sku("a")));
    }

    @Test
    void anOmittedCollectionIsEmptyWhereNullWouldNotDo() {
        assertThat(convert("{ owner: a }", Basket.class)).isEqualTo(new Basket("a", List.of()));
        assertThat(convert("{}", Tagged.class).getTags()).isEmpty();
    }

    @Test
    void aSealedTypeMayPermitAnEnum() {
        assertThat(convert("[LOST, { price: 1 }]", new ParameterizedTypeReference<List<Fate>>() {}))
                .containsExactly(Fate.Unknown.LOST, new Fate.Sold(1));
    }

    @Test
    void aDottedKeyReachesIntoAnObject() {
        Box<Line> box = convert("{ content.sku: a, content.quantity: 2 }", new ParameterizedTypeReference<>() {});

        assertThat(box.content()).isEqualTo(new Line(new Sku("a"), 2, Optional.empty(), null));
    }

    @Test
    void propertiesHoldText() {
        assertThat(convert("{ a.b: 1 }", Properties.class).getProperty("a.b")).isEqualTo("1");
    }

    @Test
    void untypedValuesStayDistinct() {
        Map<String, Object> map = convert(
                "{ A.b/c: [null, \"\", [], {}, 1, 5000000000, 1.10, true, \"${x}\"] }",
                new ParameterizedTypeReference<>() {});

        assertThat(map.get("A.b/c"))
                .isEqualTo(Arrays.asList(
                        null, "", List.of(), Map.of(), 1, 5_000_000_000L, new BigDecimal("1.10"), true, "${x}"));
    }

    @Test
    void containers() {
        assertThat(convert("[b, a]", new ParameterizedTypeReference<Set<String>>() {}))
                .containsExactly("b", "a");
        assertThat(convert("[1, 1]", new ParameterizedTypeReference<Collection<Long>>() {}))
                .containsExactly(1L, 1L);
        assertThat(convert("[a]", new ParameterizedTypeReference<Stream<? extends Sku>>() {}))
                .hasSize(1);
        assertThat(convert("null", new ParameterizedTypeReference<Optional<Sku>>() {}))
                .isEmpty();
        assertThat(convert("{ a: 1 }", new ParameterizedTypeReference<MultiValueMap<String, Long>>() {})
                        .getFirst("a"))
                .isEqualTo(1L);
        assertThat(convert("a", new ParameterizedTypeReference<ResponseEntity<Sku>>() {}))
                .isEqualTo(ResponseEntity.ok(new Sku("a")));
    }

    @Test
    void aPageFromAListOrWithItsNumbers() {
        ParameterizedTypeReference<Page<Sku>> type = new ParameterizedTypeReference<>() {};

        assertThat(convert("[a, b]", type).getTotalElements()).isEqualTo(2);
        assertThat(convert("{ value: a }", type)).containsExactly(new Sku("a"));
        assertThat(convert("{ content: [a], number: 1, size: 1, total-elements: 9 }", type))
                .isEqualTo(new PageImpl<>(List.of(new Sku("a")), PageRequest.of(1, 1), 9));
    }

    @Test
    void saysWhyAValueDoesNotFit() {
        assertThatThrownBy(() -> convert("{ quantity: -1 }", Line.class))
                .hasMessageEndingWith("its constructor threw java.lang.IllegalArgumentException: negative");
        assertThatThrownBy(() -> convert("blu", Colour.class)).hasMessageEndingWith("Did you mean 'BLUE'?");
        assertThatThrownBy(() -> convert("31.01.2030", LocalDate.class)).hasMessageContaining("does not fit LocalDate");
        assertThatThrownBy(() -> convert("{ nmae: a }", Built.class)).hasMessageEndingWith("Did you mean 'name'?");
        assertThatThrownBy(() -> convert("{ hue: BLUE, colour: BLUE }", Line.class))
                .hasMessageContaining("same property");
        assertThatThrownBy(() -> convert("20300131", java.sql.Date.class))
                .hasMessageEndingWith("a date such as 2030-01-31.");
        assertThatThrownBy(() -> convert("{ 1: a, 01: b }", new ParameterizedTypeReference<Map<Long, String>>() {}))
                .hasMessage("The key '01' is 1 again. Remove one.");
        assertThatThrownBy(() -> convert("[a]", String.class)).hasMessage("A list does not fit String.");
        assertThatThrownBy(() -> convert("text", Line.class)).hasMessageContaining("Write its properties");
    }
}
