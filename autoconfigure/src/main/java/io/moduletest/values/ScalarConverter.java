package io.moduletest.values;

import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.settings.yaml.YamlNode.Scalar;
import io.moduletest.support.Integrations;
import io.moduletest.support.NameMatcher;
import java.io.ByteArrayInputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.Collection;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.format.datetime.standard.DurationFormatterUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** Converts a single value: text, numbers, enums, times, and the types that can be made from one of those. */
final class ScalarConverter {

    /** Parsing a number takes time quadratic in its length. */
    private static final int LONGEST_NUMBER = 10_000;

    private ScalarConverter() {}

    /** Whether values of this type are written as one scalar. */
    static boolean isSimple(Class<?> type) {
        return type.isPrimitive()
                || type.isEnum()
                || (type.getName().startsWith("java.")
                        && type != Object.class
                        && !Collection.class.isAssignableFrom(type)
                        && !Map.class.isAssignableFrom(type));
    }

    /** For a target that does not say what it wants. A fraction keeps its digits. */
    static Object natural(Scalar scalar) {
        if (scalar.kind() == YamlNode.Kind.NUMBER) {
            return convert(scalar, GenericType.of(Number.class), ValueConverter.LENIENT);
        }
        return scalar.kind() == YamlNode.Kind.BOOLEAN ? Boolean.valueOf(scalar.text()) : scalar.text();
    }

    static Object convert(Scalar scalar, GenericType type, ValueConverter values) {
        Class<?> raw = ClassUtils.resolvePrimitiveIfNecessary(type.raw());
        boolean numeric = Number.class.isAssignableFrom(raw) && isSimple(raw);
        YamlNode.Kind usual =
                numeric ? YamlNode.Kind.NUMBER : raw == Boolean.class ? YamlNode.Kind.BOOLEAN : YamlNode.Kind.TEXT;
        if (values.isExact() && scalar.kind() != usual) {
            throw ValueMismatch.of(scalar, type, "");
        }
        if (raw.isEnum()) {
            return constant(scalar, type);
        }
        Object value;
        try {
            value = numeric ? number(scalar.text(), raw) : known(scalar, raw, values);
        } catch (IllegalArgumentException | ArithmeticException | DateTimeException ex) {
            throw ValueMismatch.of(scalar, type, " Expected " + expectation(raw, numeric) + ".");
        }
        return value != null ? value : ObjectMaker.wrap(scalar, type, values);
    }

    private static @Nullable Object number(String text, Class<?> type) {
        if (text.length() > LONGEST_NUMBER) {
            throw new NumberFormatException();
        }
        String digits = text.strip().replace("_", "");
        if (type == Double.class || type == Float.class) {
            return floating(digits, type == Float.class);
        }
        BigDecimal number = new BigDecimal(digits);
        return switch (type.getSimpleName()) {
            case "Integer" -> number.intValueExact();
            case "Long" -> number.longValueExact();
            case "Short" -> number.shortValueExact();
            case "Byte" -> number.byteValueExact();
            case "BigInteger" -> new BigInteger(digits);
            case "BigDecimal" -> number;
            case "Number" -> number.scale() == 0 ? narrowest(number.toBigInteger()) : number;
            default -> null;
        };
    }

    private static Object floating(String digits, boolean single) {
        double value = switch (digits.toLowerCase(Locale.ROOT)) {
            case ".nan", "nan" -> Double.NaN;
            case ".inf", "infinity" -> Double.POSITIVE_INFINITY;
            case "-.inf", "-infinity" -> Double.NEGATIVE_INFINITY;
            default -> {
                BigDecimal number = new BigDecimal(digits);
                double finite = single ? number.floatValue() : number.doubleValue();
                if (Double.isInfinite(finite)) {
                    throw new ArithmeticException();
                }
                yield finite;
            }
        };
        if (single) {
            return (float) value;
        }
        return value;
    }

    private static Object narrowest(BigInteger number) {
        if (number.bitLength() < Integer.SIZE) {
            return number.intValue();
        }
        if (number.bitLength() < Long.SIZE) {
            return number.longValue();
        }
        return number;
    }

    /** The types that have no fitting factory method or constructor of their own. */
    private static @Nullable Object known(Scalar scalar, Class<?> type, ValueConverter values) {
        String text = scalar.text();
        Supplier<ZonedDateTime> zoned = () -> values.isExact() ? ZonedDateTime.parse(iso(text)) : moment(text);
        return switch (type.getName()) {
            case "java.lang.String", "java.lang.CharSequence" -> text;
            case "java.lang.Comparable" -> natural(scalar);
            case "java.lang.Boolean" -> required(scalar.truth());
            case "java.lang.Character" -> required(text.length() == 1 ? text.charAt(0) : null);
            case "java.lang.Class" -> ClassUtils.resolveClassName(text, null);
            case "[C" -> text.toCharArray();
            case "[B" -> text.getBytes(StandardCharsets.UTF_8);
            case "java.io.InputStream" -> new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
            case "org.springframework.core.io.Resource" -> new ByteArrayResource(text.getBytes(StandardCharsets.UTF_8));
            case "java.nio.file.Path" -> Path.of(text);
            case "java.util.Locale" -> required(StringUtils.parseLocale(text));
            case "java.util.TimeZone" -> StringUtils.parseTimeZoneString(text);
            case "java.time.Duration" -> DurationFormatterUtils.detectAndParse(text);
            case "java.time.Instant" -> zoned.get().toInstant();
            case "java.time.LocalDate" -> LocalDate.parse(text);
            case "java.time.LocalDateTime" -> LocalDateTime.parse(iso(text));
            case "java.time.OffsetDateTime" -> zoned.get().toOffsetDateTime();
            case "java.time.ZonedDateTime" -> zoned.get();
            case "java.util.Date" -> Date.from(moment(text).toInstant());
            case "java.util.Calendar" -> GregorianCalendar.from(moment(text));
            case "java.sql.Date" -> java.sql.Date.valueOf(LocalDate.parse(text));
            case "java.sql.Time" -> java.sql.Time.valueOf(LocalTime.parse(text));
            case "java.sql.Timestamp" -> java.sql.Timestamp.from(moment(text).toInstant());
            default -> null;
        };
    }

    private static Object required(@Nullable Object value) {
        if (value == null) {
            throw new IllegalArgumentException();
        }
        return value;
    }

    private static String iso(String text) {
        return text.replaceFirst(" ", "T");
    }

    /** A local time is in the zone of the test, where the application's formats and calendars read it back. */
    private static ZonedDateTime moment(String text) {
        TemporalAccessor parsed = DateTimeFormatter.ISO_DATE_TIME.parseBest(
                text.contains(":") ? iso(text) : text + "T00:00", ZonedDateTime::from, LocalDateTime::from);
        return parsed instanceof LocalDateTime local ? local.atZone(LocalZone.current()) : (ZonedDateTime) parsed;
    }

    private static String expectation(Class<?> type, boolean numeric) {
        return switch (type.getName().equals("java.sql.Date") ? "LocalDate" : type.getSimpleName()) {
            case "Integer", "Long", "Short", "Byte", "BigInteger" -> "a whole number in the range of that type";
            case "Boolean" -> "true or false";
            case "Character" -> "one character";
            case "Class" -> "the qualified name of a class";
            case "Duration" -> "a duration such as 5s or PT5S";
            case "LocalDate" -> "a date such as 2030-01-31";
            case "LocalDateTime" -> "a time such as 2030-01-31T12:00";
            case "Instant", "OffsetDateTime", "ZonedDateTime", "Date", "Calendar", "Timestamp" ->
                "a time such as 2030-01-31T12:00:00Z";
            default -> numeric ? "a number such as 10.50" : "the usual text form of that type";
        };
    }

    private static Object constant(Scalar scalar, GenericType type) {
        Map<String, Object> constants = new LinkedHashMap<>();
        for (Object constant : type.raw().getEnumConstants()) {
            constants.put(((Enum<?>) constant).name(), constant);
        }
        Object found = constants.get(scalar.text());
        if (found != null) {
            return found;
        }
        for (Map.Entry<String, Object> constant : constants.entrySet()) {
            if (NameMatcher.relaxed(constant.getKey()).equals(NameMatcher.relaxed(scalar.text()))
                    || Integrations.any(
                            JsonRules.class,
                            json -> scalar.text().equals(json.nameOf((Enum<?>) constant.getValue())))) {
                return constant.getValue();
            }
        }
        throw ValueMismatch.of(scalar, type, NameMatcher.suggestion(scalar.text(), constants.keySet()));
    }
}
