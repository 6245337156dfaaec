package org.example.plain;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.beans.BeanUtils;

/** A JVM in which a library is the first to read the clock. Nothing here may mention a clock or a thread. */
public final class FirstReading {

    private FirstReading() {}

    public static void main(String[] arguments) throws ClassNotFoundException {
        if (Boolean.getBoolean("early")) {
            reader();
        }
        Cases.pass(ReadingCase.class);
    }

    private static Supplier<?> reader() throws ClassNotFoundException {
        return (Supplier<?>) BeanUtils.instantiateClass(Class.forName(System.getProperty("reader")));
    }

    static class Subject {}

    @ModuleTest(Subject.class)
    static class ReadingCase {
        @Test
        void reads() throws ClassNotFoundException {
            Supplier<?> reader = reader();
            System.out.println("Reader is loaded");

            assertThat(reader.get().toString()).startsWith("2030");
        }
    }
}
