package io.moduletest.mocks;

import io.moduletest.support.ReflectiveAccess;
import java.util.Collection;
import org.mockito.Mockito;
import org.mockito.internal.stubbing.InvocationContainerImpl;
import org.mockito.invocation.MockHandler;
import org.mockito.stubbing.Answer;
import org.mockito.stubbing.Stubbing;

/** What Mockito's API does not offer. */
final class MockitoInternals {

    private MockitoInternals() {}

    /** The mock keeps its identity and its other settings, and the answer survives a reset. */
    static void setDefaultAnswer(Object mock, Answer<?> answer) {
        ReflectiveAccess.set(Mockito.mockingDetails(mock).getMockCreationSettings(), "defaultAnswer", answer);
    }

    /** Also of a handler that a reset has since replaced. */
    static Collection<Stubbing> stubbingsOf(MockHandler<?> handler) {
        return ((InvocationContainerImpl) handler.getInvocationContainer()).getStubbingsAscending();
    }
}
