package io.moduletest.mocks;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import org.apiguardian.api.API;

/** What an integration knows about mocks in its language. */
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
}
