package io.moduletest.mocks;

import java.lang.reflect.Modifier;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;
import org.mockito.exceptions.base.MockitoException;
import org.mockito.stubbing.Answer;
import org.springframework.util.ClassUtils;

/** Starts Mockito and makes mocks, each with the cheapest maker that serves its type. */
final class MockFactory {

    private static final Object START = new Object();

    private static volatile boolean started;
    private static volatile @Nullable Throwable startFailure;

    private MockFactory() {}

    /** Its failure is kept, as only the first attempt to initialize a class says what went wrong. */
    @SuppressWarnings("StaticAssignmentOfThrowable")
    static void start() {
        synchronized (START) {
            if (!started) {
                try {
                    Mockito.mockingDetails(START).isMock();
                } catch (RuntimeException | LinkageError ex) {
                    startFailure = ex;
                }
                started = true;
            }
        }
    }

    /** Loads what a first mock and a first call need. */
    static void warmUp() {
        start();
        if (startFailure == null) {
            Runnable mock = (Runnable) create(Runnable.class, "warmUp", Mockito.RETURNS_DEFAULTS);
            mock.run();
            Mockito.verify(mock).run();
        }
    }

    static @Nullable String whyNotMockable(Class<?> type) {
        if (ClassUtils.isPrimitiveOrWrapper(type)) {
            return type.isPrimitive() ? "it is a primitive" : "it is the wrapper of a primitive";
        }
        if (type.isArray()) {
            return "it is an array";
        }
        if (type == String.class || type == Class.class) {
            return "it is a plain value";
        }
        if (Enum.class.isAssignableFrom(type)) {
            return "it is an enum";
        }
        if (type.isSealed() && Modifier.isAbstract(type.getModifiers())) {
            return type.isInterface() ? "it is a sealed interface" : "it is a sealed abstract class";
        }
        return null;
    }

    static Object create(Class<?> type, String name, Answer<?> answer) {
        if (!started) {
            start();
        }
        Throwable failure = startFailure;
        if (failure != null) {
            throw new IllegalStateException(
                    "Mockito could not start. If this JVM does not let agents attach themselves, add"
                            + " -javaagent:<path of mockito-core.jar> to its arguments (Surefire: argLine).",
                    failure);
        }
        var settings = Mockito.withSettings().name(name).defaultAnswer(answer);
        try {
            return Mockito.mock(
                    type,
                    MockClass.of(type).isPresent() ? settings.mockMaker(QuickMockMaker.class.getName()) : settings);
        } catch (MockitoException ex) {
            throw new IllegalStateException(
                    "Cannot mock " + type.getName() + ": "
                            + String.valueOf(ex.getMessage()).strip(),
                    ex);
        }
    }

    /**
     * Mockito's inline maker holds the recorded calls of its mocks in a JVM-wide map, and the thread holds its last
     * call; both lead through arguments to the whole context. Clearing an inline mock altogether would instead make a
     * late call run real code.
     */
    static void release(List<Object> mocks) {
        reset(mocks.stream().filter(mock -> MockClass.handlerOf(mock) == null).toList());
    }

    static void reset(List<Object> mocks) {
        try {
            Mockito.validateMockitoUsage();
        } catch (MockitoException ex) {
            // The test failed half-way through a stubbing and has been reported. Mockito's state is now clean.
        }
        Mockito.reset(mocks.stream()
                .filter(mock -> Mockito.mockingDetails(mock).isMock())
                .toArray());
    }
}
