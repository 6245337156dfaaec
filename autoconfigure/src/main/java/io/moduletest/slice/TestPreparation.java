package io.moduletest.slice;

import io.moduletest.setup.TestClasses;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.platform.commons.support.AnnotationSupport;
import org.opentest4j.TestAbortedException;
import org.springframework.util.ClassUtils;

/**
 * Starts the slice and injects the test, or puts both off. JUnit prepares an instance before it decides whether to
 * skip the method, and a test that is skipped must not fail for a slice that cannot start.
 */
final class TestPreparation {

    interface Step {
        void run() throws Exception;
    }

    private final TestClasses classes;
    private final @Nullable Method method;

    /** Empty unless the preparation is put off. */
    private final List<Step> postponed = new ArrayList<>();

    TestPreparation(TestClasses classes, @Nullable Method method) {
        this.classes = classes;
        this.method = method;
    }

    /** Before each of the test's instances is constructed. */
    void begin(Runnable start) {
        if (!postponed.isEmpty()) {
            return;
        }
        if (isDisabled() && !hasConstructorParameters()) {
            postponed.add(start::run);
            return;
        }
        try {
            start.run();
        } catch (RuntimeException failure) {
            if (isDisabled()) {
                throw new TestAbortedException("The test is @Disabled, and its slice does not start", failure);
            }
            if (!isConditional() || hasConstructorParameters()) {
                throw failure;
            }
            postponed.add(() -> {
                throw failure;
            });
        }
    }

    /** A step that needs the slice. */
    void add(Step step) throws Exception {
        if (postponed.isEmpty()) {
            step.run();
        } else {
            postponed.add(step);
        }
    }

    /** For a test that runs after all. */
    void catchUp() throws Exception {
        List<Step> steps = List.copyOf(postponed);
        postponed.clear();
        for (Step step : steps) {
            step.run();
        }
    }

    private boolean isDisabled() {
        return AnnotationSupport.isAnnotated(method, Disabled.class);
    }

    private boolean isConditional() {
        return method != null
                && AnnotationSupport.findRepeatableAnnotations(method, ExtendWith.class).stream()
                        .flatMap(annotation -> Arrays.stream(annotation.value()))
                        .anyMatch(ExecutionCondition.class::isAssignableFrom);
    }

    private boolean hasConstructorParameters() {
        return classes.instances().stream()
                .anyMatch(type -> Arrays.stream(type.getDeclaredConstructors())
                        .anyMatch(constructor ->
                                constructor.getParameterCount() > (ClassUtils.isInnerClass(type) ? 1 : 0)));
    }
}
