package io.moduletest.time;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.testing.ColdJvm;
import java.nio.file.Path;
import org.example.plain.FirstReading;
import org.example.stamps.Readings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The JDK's clock is patched in time for its first reading, and no sooner. */
class FirstReadingTests {

    private static final String PATCHED = "redefined name=java.time.Clock,";

    @TempDir
    Path folder;

    private String output(Class<?> reader, boolean early) throws Exception {
        return ColdJvm.run(
                        folder,
                        FirstReading.class,
                        "-Xlog:redefine+class+load",
                        "-Dreader=" + reader.getName(),
                        "-Dearly=" + early)
                .output();
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                Readings.ByCall.class,
                Readings.ByReference.class,
                Readings.ByConstructor.class,
                Readings.ByExpression.class
            })
    void asALibraryReadsIt(Class<?> reader) throws Exception {
        assertThat(output(reader, false)).containsSubsequence("Reader is loaded", PATCHED);
    }

    @Test
    void asALibraryMakesAClockToKeep() throws Exception {
        assertThat(output(Readings.ByAKeptClock.class, false)).containsSubsequence(PATCHED, "Reader is loaded");
    }

    @Test
    void atTheStartForAClassThatIsLoadedAlready() throws Exception {
        assertThat(output(Readings.ByCalendar.class, true)).containsSubsequence(PATCHED, "Reader is loaded");
    }
}
