package io.moduletest.mocks;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.mockito.Mockito;
import org.mockito.invocation.InvocationOnMock;
import org.mockito.listeners.StubbingLookupListener;
import org.mockito.stubbing.Stubbing;

/** Mockito's strict stubs, for mocks that are older than any session could be. Declared answers are no stubbing. */
final class StrictStubs {

    private final StubbingLookupListener strict = MockitoInternals.strictLookUps();

    private final Set<Object> mocks = Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));

    private List<Stubbing> noted = List.of();

    void watch(Object mock, Predicate<InvocationOnMock> isDeclared) {
        mocks.add(mock);
        Mockito.mockingDetails(mock)
                .getMockCreationSettings()
                .getStubbingLookupListeners()
                .add(lookUp -> {
                    if (mocks.contains(lookUp.getInvocation().getMock())
                            && (lookUp.getStubbingFound() != null || !isDeclared.test(lookUp.getInvocation()))) {
                        strict.onStubbingLookup(lookUp);
                    }
                });
    }

    void exempt(Object mock) {
        mocks.remove(mock);
    }

    /** Mockito's map of inline mocks leads here, and must not lead on to them. */
    void close() {
        mocks.clear();
        noted = List.of();
    }

    void noteStubbings() {
        noted = Arrays.stream(mocks.toArray())
                .flatMap(mock -> Mockito.mockingDetails(mock).getStubbings().stream())
                .sorted(Comparator.comparingInt(
                        stubbing -> stubbing.getInvocation().getSequenceNumber()))
                .toList();
    }

    void verify() {
        List<Stubbing> stubbings = noted;
        noted = List.of();
        MockitoInternals.failForUnused(stubbings);
    }
}
