package io.moduletest.mocks;

import java.util.Collection;
import org.mockito.Mockito;
import org.mockito.internal.stubbing.InvocationContainerImpl;
import org.mockito.invocation.MockHandler;
import org.mockito.stubbing.Answer;
import org.mockito.stubbing.Stubbing;
import org.springframework.beans.PropertyAccessorFactory;

/** What Mockito's API does not offer. */
final class MockitoInternals {

    private MockitoInternals() {}

    /** The mock keeps its identity and its other settings, and the answer survives a reset. */
    static void setDefaultAnswer(Object mock, Answer<?> answer) {
        PropertyAccessorFactory.forDirectFieldAccess(
                        Mockito.mockingDetails(mock).getMockCreationSettings())
                .setPropertyValue("defaultAnswer", answer);
    }

    /** Also of a handler that a reset has since replaced. */
    static Collection<Stubbing> stubbingsOf(MockHandler<?> handler) {
        return ((InvocationContainerImpl) handler.getInvocationContainer()).getStubbingsAscending();
    }
}
