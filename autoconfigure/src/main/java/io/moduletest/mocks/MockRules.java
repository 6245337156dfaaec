package io.moduletest.mocks;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.mockito.invocation.InvocationOnMock;

/** What an integration knows about the mocks of its library's types, or about mocks in its language. */
@API(status = API.Status.INTERNAL)
public interface MockRules {

    /** Whether a frame belongs to a stubbing whose call does not reach Mockito's {@code when} as a result. */
    default boolean isStubbing(StackWalker.StackFrame frame) {
        return false;
    }

    /** Whether nothing reads an annotation straight off a mock's class, so that a subclass may lack it. */
    default boolean isDispensable(Class<? extends Annotation> annotation) {
        return false;
    }

    /** Whether a type with this method has to be left to Mockito's own mock maker. */
    default boolean needsMockitosMaker(Method method) {
        return false;
    }

    /** Whether a method's descriptor ends in the type with which Mockito goes on stubbing. */
    static boolean returnsStubbing(String descriptor) {
        return StubbingCalls.STUBBINGS.stream().anyMatch(descriptor::endsWith);
    }

    /** Whether a method of a mocked type returns what it is given, as one that saves an entity does. */
    default boolean returnsItsArgument(Class<?> mocked, Method method) {
        return false;
    }

    /** The real object of a type with which the library confirms that a call has sent its message. */
    default @Nullable Object receiptFor(InvocationOnMock call, Class<?> type) {
        return null;
    }
}
