package benchmark.probes;

import static org.assertj.core.api.Assertions.assertThat;

import benchmark.Figures;
import io.moduletest.ModuleTest;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Autowired;

/** How time and memory grow with the entries in the YAML file. */
class YamlSizeProbe {

    private static final String FILE = "probe.yaml.file";

    interface Prices {
        int of(String sku);
    }

    record Till(Prices prices) {}

    @ModuleTest(value = Till.class, properties = "spring.config.import=file:${" + FILE + "}")
    static class FirstTest {
        @Test
        void test(@Autowired Till till) {
            assertThat(till.prices().of("sku-199")).isEqualTo(199);
        }
    }

    @Test
    void growth(@TempDir Path folder) throws IOException {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        Map<String, List<Double>> samples = new LinkedHashMap<>();
        for (int round = 0; round < 15; round++) {
            for (int entries : new int[] {200, 2000}) {
                // A new file each time, so that it is parsed and checked anew.
                Path file = Files.writeString(folder.resolve(round + "-" + entries + ".yml"), yaml(round, entries));
                System.setProperty(FILE, file.toString());
                long allocated = threads.getCurrentThreadAllocatedBytes();
                double millis = Timed.millisPerTest(FirstTest.class);
                samples.computeIfAbsent("First test with " + entries + " entries, ms", unused -> new ArrayList<>())
                        .add(millis);
                samples.computeIfAbsent("Allocated with " + entries + " entries, MB", unused -> new ArrayList<>())
                        .add((threads.getCurrentThreadAllocatedBytes() - allocated) / 1e6);
            }
        }
        samples.forEach((name, values) -> Figures.report(name, Figures.median(values)));
    }

    private static String yaml(int round, int entries) {
        return IntStream.range(0, entries)
                .mapToObj(i -> "      - { call: of, args: [sku-" + i + "], returns: " + i + " }\n")
                .collect(Collectors.joining(
                        "", "# " + round + "\nmodule-test:\n  mocks:\n    " + Prices.class.getName() + ":\n", ""));
    }
}
