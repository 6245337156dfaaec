package io.moduletest.time.concurrent;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Whether anybody has looked at the outcome of a future, directly or through a stage that depends on it. */
final class FailureReadFlag {

    private volatile boolean read;

    /** Guarded by this. */
    private List<FailureReadFlag> covered = List.of();

    /** Reading this one, now or later, counts as reading the other. */
    void covers(FailureReadFlag other) {
        synchronized (this) {
            if (!read) {
                if (covered.isEmpty()) {
                    covered = new ArrayList<>(2);
                }
                covered.add(other);
                return;
            }
        }
        other.markRead();
    }

    void markRead() {
        if (read) {
            return;
        }
        // A loop written with thenCompose makes a chain that is too long for recursion.
        Deque<FailureReadFlag> rest = new ArrayDeque<>(take());
        while (!rest.isEmpty()) {
            rest.addAll(rest.remove().take());
        }
    }

    private synchronized List<FailureReadFlag> take() {
        List<FailureReadFlag> taken = covered;
        covered = List.of();
        read = true;
        return taken;
    }

    boolean isRead() {
        return read;
    }
}
