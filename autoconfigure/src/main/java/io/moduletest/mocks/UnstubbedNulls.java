package io.moduletest.mocks;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mockito.MockingDetails;
import org.mockito.Mockito;
import org.mockito.invocation.Invocation;
import org.springframework.util.ObjectUtils;

/** The latest calls that returned null only because nothing had been declared for them. */
final class UnstubbedNulls {

    private static final int MOST_KEPT = 200;
    private static final int LONGEST_ARGUMENT = 60;

    private record Call(GenericType type, Invocation invocation, Object mock) {}

    // Guarded by itself.
    private final Deque<Call> calls = new ArrayDeque<>();

    void add(GenericType type, Invocation invocation) {
        synchronized (calls) {
            calls.addFirst(new Call(type, invocation, invocation.getMock()));
            if (calls.size() > MOST_KEPT) {
                calls.removeLast();
            }
        }
    }

    void clear() {
        synchronized (calls) {
            calls.clear();
        }
    }

    /** The latest comes first, as it is the likeliest cause of a failure. */
    List<String> describe() {
        dropStubbings();
        List<Call> snapshot;
        synchronized (calls) {
            snapshot = List.copyOf(calls);
        }
        Set<String> lines = new LinkedHashSet<>();
        for (Call call : snapshot) {
            Invocation invocation = call.invocation();
            String arguments = Arrays.stream(invocation.getArguments())
                    .map(UnstubbedNulls::describe)
                    .collect(Collectors.joining(", "));
            lines.add(call.type() + "." + invocation.getMethod().getName() + "(" + arguments + ") returned null "
                    + invocation.getLocation().toString().replaceFirst("^-> ", ""));
        }
        return List.copyOf(lines);
    }

    /** Forgets the calls that were made inside {@code when(...)}. A reset would lose the evidence. */
    void dropStubbings() {
        synchronized (calls) {
            calls.removeIf(UnstubbedNulls::becameStubbing);
        }
    }

    private static boolean becameStubbing(Call call) {
        MockingDetails details = Mockito.mockingDetails(call.mock());
        int number = call.invocation().getSequenceNumber();
        return details.isMock()
                && details.getStubbings().stream()
                        .anyMatch(stubbing -> stubbing.getInvocation().getSequenceNumber() == number);
    }

    private static String describe(@Nullable Object argument) {
        String text;
        try {
            text = String.valueOf(ObjectUtils.nullSafeToString(argument));
        } catch (RuntimeException | StackOverflowError ex) {
            text = ObjectUtils.identityToString(argument);
        }
        text = text.length() > LONGEST_ARGUMENT ? text.substring(0, LONGEST_ARGUMENT) + "..." : text;
        text = text.replaceAll("\\p{Cntrl}+", " ");
        return argument instanceof CharSequence ? '"' + text + '"' : text;
    }
}
