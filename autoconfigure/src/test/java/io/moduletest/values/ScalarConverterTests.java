package io.moduletest.values;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.InputStream;
import java.math.BigInteger;
import java.nio.file.Path;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.TimeZone;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.core.io.Resource;

class ScalarConverterTests {

    private static final String NOON = "2030-01-31T12:00:00+01:00";

    static Stream<Arguments> values() {
        return Stream.of(
                Arguments.of("-7", Short.class, (short) -7),
                Arguments.of("127", Byte.class, (byte) 127),
                Arguments.of("18446744073709551616", BigInteger.class, BigInteger.TWO.pow(64)),
                Arguments.of("18446744073709551616", Number.class, BigInteger.TWO.pow(64)),
                Arguments.of(".nan", Double.class, Double.NaN),
                Arguments.of("-.inf", Float.class, Float.NEGATIVE_INFINITY),
                Arguments.of("7", Comparable.class, 7),
                Arguments.of("7", OptionalLong.class, OptionalLong.of(7)),
                Arguments.of("null", OptionalLong.class, OptionalLong.empty()),
                Arguments.of("0.5", OptionalDouble.class, OptionalDouble.of(0.5)),
                Arguments.of("java.util.List", Class.class, List.class),
                Arguments.of("ab", char[].class, new char[] {'a', 'b'}),
                Arguments.of("in/a.csv", Path.class, Path.of("in", "a.csv")),
                Arguments.of("Asia/Tokyo", TimeZone.class, TimeZone.getTimeZone("Asia/Tokyo")),
                Arguments.of(NOON, OffsetDateTime.class, OffsetDateTime.parse(NOON)),
                Arguments.of(NOON, ZonedDateTime.class, ZonedDateTime.parse(NOON)),
                Arguments.of(NOON, Timestamp.class, Timestamp.from(Instant.parse("2030-01-31T11:00:00Z"))),
                Arguments.of("2030-01-31", Date.class, Date.valueOf(LocalDate.of(2030, 1, 31))),
                Arguments.of("'12:30'", Time.class, Time.valueOf(LocalTime.of(12, 30))));
    }

    @ParameterizedTest
    @MethodSource("values")
    void readsEachType(String yaml, Class<?> type, Object expected) {
        assertThat((Object) ValueConverterTests.convert(yaml, type)).isEqualTo(expected);
    }

    @Test
    void readsTypesThatHaveNoEquals() throws Exception {
        assertThat(ValueConverterTests.convert("text", InputStream.class)).hasContent("text");
        assertThat(ValueConverterTests.convert("text", Resource.class).getContentAsString(UTF_8))
                .isEqualTo("text");
        assertThat(ValueConverterTests.convert(NOON, Calendar.class).toInstant())
                .isEqualTo("2030-01-31T11:00:00Z");
    }

    static Stream<Arguments> misfits() {
        return Stream.of(
                Arguments.of("128", Byte.class, "a whole number in the range"),
                Arguments.of("maybe", Boolean.class, "true or false"),
                Arguments.of("ab", Character.class, "one character"),
                Arguments.of("Lisst", Class.class, "the qualified name of a class"),
                Arguments.of("soon", Duration.class, "such as 5s"),
                Arguments.of("noon", LocalDateTime.class, "such as 2030-01-31T12:00"),
                Arguments.of("noon", Timestamp.class, "such as 2030-01-31T12:00:00Z"),
                Arguments.of("1e999", Double.class, "a number such as"),
                Arguments.of("Mars/Base", TimeZone.class, "the usual text form"));
    }

    @ParameterizedTest
    @MethodSource("misfits")
    void saysWhatItExpected(String yaml, Class<?> type, String expectation) {
        assertThatThrownBy(() -> ValueConverterTests.convert(yaml, type)).hasMessageContainingAll(yaml, expectation);
    }
}
