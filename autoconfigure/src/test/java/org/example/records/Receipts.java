package org.example.records;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.List;
import java.util.function.LongSupplier;

/** In a package of their own, so that they are loaded before a test has them rewritten. */
public final class Receipts {

    private Receipts() {}

    public static List<LongSupplier> all() {
        return List.of(
                new Declared("a", "b"),
                new Typed("a", "b"),
                new Mixed(List.of(), "b", 1, 2),
                new Visible("a", List.of()));
    }

    @Target({ElementType.RECORD_COMPONENT, ElementType.FIELD, ElementType.PARAMETER})
    @interface Noted {}

    @Target(ElementType.TYPE_USE)
    @interface Checked {}

    @Retention(RetentionPolicy.RUNTIME)
    public @interface Kept {}

    @Retention(RetentionPolicy.RUNTIME)
    @Target(ElementType.TYPE_USE)
    public @interface KeptOnType {}

    record Declared(@Noted String first, String second) implements LongSupplier {
        @Override
        public long getAsLong() {
            return System.currentTimeMillis();
        }
    }

    record Typed(String first, @Checked String second) implements LongSupplier {
        @Override
        public long getAsLong() {
            LongSupplier now = System::currentTimeMillis;
            return now.getAsLong();
        }
    }

    @SuppressWarnings("IdentifierName")
    public record Mixed(
            @Noted @Kept List<@Checked String> lines,
            @Noted @Checked @KeptOnType String note,
            @Noted int Signature,
            int last)
            implements LongSupplier {
        @Override
        public long getAsLong() {
            try {
                Thread.sleep(0);
            } catch (InterruptedException ex) {
                throw new IllegalStateException(ex);
            }
            return lines.size() + System.currentTimeMillis();
        }
    }

    public record Visible(@KeptOnType String note, List<@KeptOnType String> lines) implements LongSupplier {
        @Override
        public long getAsLong() {
            LongSupplier now = System::currentTimeMillis;
            return lines.size() + now.getAsLong();
        }
    }
}
