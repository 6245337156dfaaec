package benchmark.probes;

import benchmark.Stopwatch;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** Runs a test class inside a probe. */
final class Timed {

    private Timed() {}

    /** The real time for each of its tests, start and end of the context included. */
    static double millisPerTest(Class<?> testClass) {
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        Stopwatch watch = new Stopwatch();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(DiscoverySelectors.selectClass(testClass))
                                .build(),
                        listener);
        double millis = watch.millis();
        if (listener.getSummary().getTotalFailureCount() > 0) {
            throw new AssertionError(listener.getSummary().getFailures().get(0).getException());
        }
        return millis / listener.getSummary().getTestsSucceededCount();
    }
}
