package org.example.stamps;

import java.time.Clock;
import java.time.Instant;
import java.time.Year;
import java.util.Calendar;
import java.util.Date;
import java.util.function.Supplier;
import org.springframework.expression.spel.standard.SpelExpressionParser;

/** The ways in which a library reads the year. Each is a class of its own, so that one loads without the others. */
public final class Readings {

    private Readings() {}

    public static final class ByCall implements Supplier<Object> {

        /** It is real, and needs no patch. */
        @SuppressWarnings("TimeInStaticInitializer")
        static final Instant LOADED = Instant.now();

        @Override
        public Object get() {
            return Instant.now();
        }
    }

    public static final class ByReference implements Supplier<Object> {
        @Override
        public Object get() {
            Supplier<Year> year = Year::now;
            return year.get();
        }
    }

    public static final class ByConstructor implements Supplier<Object> {
        @Override
        @SuppressWarnings("JavaUtilDate")
        public Object get() {
            return new Date().toInstant();
        }
    }

    public static final class ByAKeptClock implements Supplier<Object> {

        private static final Clock CLOCK = Clock.systemUTC();

        @Override
        public Object get() {
            return CLOCK.instant();
        }
    }

    public static final class ByCalendar implements Supplier<Object> {
        @Override
        public Object get() {
            return Calendar.getInstance().toInstant();
        }
    }

    public static final class ByExpression implements Supplier<Object> {
        @Override
        public Object get() {
            return new SpelExpressionParser()
                    .parseExpression("new java.util.Date().toInstant()")
                    .getValue();
        }
    }
}
