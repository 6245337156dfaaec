package io.moduletest.settings;

import static io.moduletest.settings.Environments.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.testing.ColdJvm;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SmallHeapTests {

    @Test
    void inputBeyondTheLimitsIsRefusedIn256Megabytes(@TempDir Path folder) throws IOException, InterruptedException {
        assertThat(ColdJvm.run(folder, Refusals.class, "-Xmx256m").output())
                .containsSubsequence("one million nodes", "one million nodes", "10 MB");
    }

    static class Refusals {
        public static void main(String[] arguments) {
            StringBuilder bomb = new StringBuilder("a0: &a0 [x, x, x, x, x, x, x, x, x]\n");
            for (int i = 1; i < 30; i++) {
                bomb.append("a%d: &a%d [%s]\n".formatted(i, i, ("*a" + (i - 1) + ", ").repeat(9)));
            }
            System.out.println(refusalOf(bomb.toString()));
            System.out.println(refusalOf("a: [" + "1,".repeat(1_000_000) + "]"));
            System.out.println(refusalOf("a: " + "x".repeat(11_000_000)));
        }
    }
}
