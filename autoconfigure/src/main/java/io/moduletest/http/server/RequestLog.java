package io.moduletest.http.server;

import io.moduletest.scope.TestScope;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What one test's requests did and are doing: the exchanges for the report, the problems that will fail the test, and the
 * <em>flights</em> that hold virtual time still until a response has arrived. Any thread may call it.
 */
@API(status = API.Status.INTERNAL)
public final class RequestLog {

    private static final int MAX_EXCHANGES = 1000;

    private static final int MAX_PROBLEMS = 10;

    private static final long SETTLE_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final TestScope scope;

    private final Function<String, Flight> holdTime;

    // All that follows is guarded by this.

    private final Deque<String> exchanges = new ArrayDeque<>();

    private int droppedExchanges;

    private final Map<String, Integer> problems = new LinkedHashMap<>();

    private int droppedProblems;

    private @Nullable Throwable firstCause;

    private @Nullable RuntimeException setUpFailure;

    /** The requests that their clients wait for, less those that a server holds back on purpose. */
    private int unsettled;

    public RequestLog(TestScope scope, Function<String, Flight> holdTime) {
        this.scope = scope;
        this.holdTime = holdTime;
    }

    public TestScope scope() {
        return scope;
    }

    /** Makes a server's or a client's thread work for the test. */
    public TestScope.Binding assist() {
        return scope.assist();
    }

    /** A client waits for a response. */
    public Flight depart(String description) {
        Flight time = holdTime.apply(description);
        Flight count = count(1);
        return () -> {
            count.close();
            time.close();
        };
    }

    /** A server works on a request, perhaps of a client that nothing else sees. */
    Flight arrive(String description) {
        return holdTime.apply(description);
    }

    /** A server holds a response back. */
    Flight delay() {
        return count(-1);
    }

    private Flight count(int step) {
        addUnsettled(step);
        AtomicBoolean open = new AtomicBoolean(true);
        return () -> {
            if (open.getAndSet(false)) {
                addUnsettled(-step);
            }
        };
    }

    private synchronized void addUnsettled(int step) {
        unsettled += step;
        notifyAll();
    }

    /** Gives requests that nobody waited for a moment to arrive, so that the verdict is not a race. */
    public synchronized void settle() {
        long end = System.nanoTime() + SETTLE_NANOS;
        try {
            for (long left = SETTLE_NANOS; unsettled > 0 && left > 0; left = end - System.nanoTime()) {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
        } catch (InterruptedException ex) {
            Thread.currentThread().interrupt();
        }
    }

    public synchronized void exchange(String line) {
        if (exchanges.size() == MAX_EXCHANGES) {
            exchanges.removeFirst();
            droppedExchanges++;
        }
        exchanges.addLast(line);
    }

    public synchronized List<String> exchanges() {
        List<String> lines = new ArrayList<>(exchanges);
        if (droppedExchanges > 0) {
            lines.add(0, "(" + droppedExchanges + " earlier exchanges)");
        }
        return lines;
    }

    public synchronized void forgetExchanges() {
        exchanges.clear();
        droppedExchanges = 0;
    }

    /** Something that fails the test, whatever the application makes of it. */
    public synchronized void problem(String message, @Nullable Throwable cause) {
        if (problems.size() < MAX_PROBLEMS || problems.containsKey(message)) {
            problems.merge(message, 1, Integer::sum);
        } else {
            droppedProblems++;
        }
        if (firstCause == null) {
            firstCause = cause;
        }
    }

    /** A server did not start, at a place that cannot say so. */
    synchronized void setUpFailed(RuntimeException failure) {
        if (setUpFailure == null) {
            setUpFailure = failure;
        }
    }

    public synchronized void failOnSetUp() {
        RuntimeException failure = setUpFailure;
        setUpFailure = null;
        if (failure != null) {
            throw failure;
        }
    }

    /** Fails with the problems since the last call, and with these others. */
    public synchronized void failOnProblems(List<String> others) {
        failOnSetUp();
        List<String> lines = new ArrayList<>();
        problems.forEach((message, count) -> lines.add(count == 1 ? message : message + "\n  (" + count + " times)"));
        if (droppedProblems > 0) {
            lines.add("... and " + droppedProblems + " more requests.");
        }
        lines.addAll(others);
        Throwable cause = firstCause;
        problems.clear();
        droppedProblems = 0;
        firstCause = null;
        if (!lines.isEmpty()) {
            throw new AssertionError(String.join("\n", lines), cause);
        }
    }

    /** Lasts until it is closed, on any thread. */
    public interface Flight extends AutoCloseable {
        @Override
        void close();
    }
}
