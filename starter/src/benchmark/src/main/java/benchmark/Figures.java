package benchmark;

import java.lang.management.ManagementFactory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How a measured JVM hands its figures to the benchmark. */
public final class Figures {

    private static final String MARK = "figure\t";

    private Figures() {}

    public static void report(String name, double value) {
        System.out.println(MARK + name + "\t" + value);
    }

    static Map<String, Double> parse(List<String> output) {
        Map<String, Double> figures = new LinkedHashMap<>();
        output.stream()
                .filter(line -> line.startsWith(MARK))
                .map(line -> line.split("\t", 3))
                .forEach(parts -> figures.put(parts[1], Double.valueOf(parts[2])));
        return figures;
    }

    public static double median(List<Double> values) {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    /** The heap that is in use after a full collection. */
    public static double retainedMegabytes() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6;
    }
}
