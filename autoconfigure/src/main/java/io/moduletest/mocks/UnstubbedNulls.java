package io.moduletest.mocks;

import io.moduletest.support.ReportText;
import io.moduletest.values.GenericType;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;
import org.mockito.invocation.Invocation;
import org.mockito.invocation.MockHandler;
import org.springframework.util.ObjectUtils;

/** The latest calls that returned null only because nothing had been declared for them. */
final class UnstubbedNulls {

    private static final int MOST_KEPT = 200;
    private static final int LONGEST_ARGUMENT = 60;

    private record Call(GenericType type, Invocation invocation, MockHandler<?> handler, String result) {}

    // Guarded by itself.
    private final Deque<Call> calls = new ArrayDeque<>();

    void addIfNull(GenericType type, Invocation invocation, @Nullable Object value) {
        boolean inFuture = value instanceof CompletableFuture<?> future
                && !Mockito.mockingDetails(future).isMock()
                && future.getNow(null) == null;
        if ((value != null && !inFuture) || ResultTypes.isVoid(ResultTypes.declared(invocation.getMethod(), type))) {
            return;
        }
        MockHandler<?> handler = Mockito.mockingDetails(invocation.getMock()).getMockHandler();
        synchronized (calls) {
            calls.addFirst(new Call(type, invocation, handler, inFuture ? "a future of null" : "null"));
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
        List<Call> snapshot;
        synchronized (calls) {
            snapshot = calls.stream().filter(call -> !becameStubbing(call)).toList();
        }
        Set<String> lines = new LinkedHashSet<>();
        for (Call call : snapshot) {
            Invocation invocation = call.invocation();
            String arguments = Arrays.stream(invocation.getArguments())
                    .map(UnstubbedNulls::describe)
                    .collect(Collectors.joining(", "));
            lines.add(call.type() + "." + invocation.getMethod().getName() + "(" + arguments + ") returned "
                    + call.result() + " " + invocation.getLocation().toString().replaceFirst("^-> ", ""));
        }
        return List.copyOf(lines);
    }

    private static boolean becameStubbing(Call call) {
        int number = call.invocation().getSequenceNumber();
        return MockitoInternals.stubbingsOf(call.handler()).stream()
                .anyMatch(stubbing -> stubbing.getInvocation().getSequenceNumber() == number);
    }

    private static String describe(@Nullable Object argument) {
        String text;
        try {
            text = String.valueOf(ObjectUtils.nullSafeToString(argument));
        } catch (RuntimeException | StackOverflowError ex) {
            text = ObjectUtils.identityToString(argument);
        }
        text = ReportText.shorten(ReportText.mask(text), LONGEST_ARGUMENT);
        return argument instanceof CharSequence ? '"' + text + '"' : text;
    }
}
