package benchmark;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.management.JMException;
import javax.management.ObjectName;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** The main class of a measured JVM. Arguments: a test class or a package, and whether to inspect the heap afterwards. */
public final class TestRun {

    static final String TESTS = "tests";

    static final String PEAK_MEMORY = "peak memory";

    private TestRun() {}

    public static void main(String[] arguments) throws IOException, JMException {
        String selector = arguments[0];
        boolean isClass = Character.isUpperCase(selector.charAt(selector.lastIndexOf('.') + 1));
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(
                                        isClass
                                                ? DiscoverySelectors.selectClass(selector)
                                                : DiscoverySelectors.selectPackage(selector))
                                .build(),
                        listener);
        TestExecutionSummary summary = listener.getSummary();
        summary.getFailures().forEach(failure -> failure.getException().printStackTrace());
        Figures.report(TESTS, (double) summary.getTestsSucceededCount());
        reportPeakMemory();
        if (Boolean.parseBoolean(arguments[1])) {
            Figures.report("Heap in use, MB", Figures.retainedMegabytes());
            Figures.report("Bean factories on the heap", instancesOf("BeanFactory"));
            Figures.report("Contexts on the heap", instancesOf("SliceContext"));
        }
        System.exit(summary.getTotalFailureCount() == 0 && summary.getTestsSucceededCount() > 0 ? 0 : 1);
    }

    /** The resident set's high-water mark, where the system tells it. */
    private static void reportPeakMemory() throws IOException {
        Path status = Path.of("/proc/self/status");
        for (String line : Files.exists(status) ? Files.readAllLines(status) : List.<String>of()) {
            if (line.startsWith("VmHWM:")) {
                Figures.report(PEAK_MEMORY, Double.parseDouble(line.replaceAll("\\D", "")) / 1024);
            }
        }
    }

    private static double instancesOf(String nameEnding) throws JMException {
        Object histogram = ManagementFactory.getPlatformMBeanServer()
                .invoke(
                        new ObjectName("com.sun.management:type=DiagnosticCommand"),
                        "gcClassHistogram",
                        new Object[] {new String[0]},
                        new String[] {String[].class.getName()});
        return histogram
                .toString()
                .lines()
                .map(line -> line.strip().split("\\s+", -1))
                .filter(columns -> columns.length > 3 && columns[3].endsWith(nameEnding))
                .mapToDouble(columns -> Double.parseDouble(columns[1]))
                .sum();
    }
}
