package io.moduletest.slice;

import io.moduletest.beans.SetupException;
import io.moduletest.scope.PackageClaims;
import io.moduletest.scope.TestScope;
import io.moduletest.setup.ModuleSpec;
import io.moduletest.setup.TestClassSetup;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.opentest4j.TestAbortedException;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.util.ClassUtils;

/**
 * Holds the slice of one test instance. The extension opens it before the instance is constructed, the slice starts when
 * Spring first asks for a context, and JUnit closes both with the instance. It lies in the test's {@link TestScope}, which is
 * how Spring's listeners find it without a context cache.
 */
@SuppressWarnings("deprecation") // JUnit 5.12 closes only a CloseableResource.
final class SliceLease implements ExtensionContext.Store.CloseableResource, AutoCloseable {

    private final TestClassSetup setup;

    /** Null if the instance serves a whole class. */
    private final @Nullable Method method;

    private final TestScope scope = TestScope.open();

    private final TestScope.Binding binding = scope.bind();

    private final TestPreparation preparation;
    private volatile @Nullable RunningSlice slice;

    private volatile boolean inTest;

    private volatile boolean fieldsFilled;

    private SliceLease(TestClassSetup setup, @Nullable Method method) {
        this.setup = setup;
        this.method = method;
        this.preparation = new TestPreparation(setup.classes(), method);
    }

    static SliceLease open(TestClassSetup setup, @Nullable Method method) {
        SliceLease lease = new SliceLease(setup, method);
        lease.scope.put(SliceLease.class, lease);
        return lease;
    }

    static @Nullable SliceLease current() {
        TestScope scope = TestScope.current();
        return scope == null ? null : scope.get(SliceLease.class);
    }

    TestScope.Binding bind() {
        return scope.bind();
    }

    TestPreparation preparation() {
        return preparation;
    }

    boolean isStarted() {
        RunningSlice started = slice;
        return started != null && started.context().isActive();
    }

    ApplicationContext context(MergedContextConfiguration offered) {
        MergedContextConfiguration configuration = setup.configuration(offered);
        if (!setup.classes().instances().contains(offered.getTestClass()) && !sameEnvironment(offered, configuration)) {
            throw cannotShare(offered.getTestClass());
        }
        RunningSlice started = slice;
        if (started == null) {
            try {
                started = RunningSlice.start(setup, configuration, method, scope);
            } catch (IllegalStateException ex) {
                throw SetupException.withoutOurFrames(ex, placeOfTest(), setup.application());
            }
            slice = started;
        }
        return started.context();
    }

    private StackTraceElement placeOfTest() {
        String name = setup.classes().testClass().getName();
        return new StackTraceElement(
                name,
                method == null ? "<init>" : method.getName(),
                ClassUtils.getShortName(PackageClaims.outermost(name)) + ".java",
                -1);
    }

    private static boolean sameEnvironment(MergedContextConfiguration one, MergedContextConfiguration other) {
        return Arrays.equals(one.getActiveProfiles(), other.getActiveProfiles())
                && Arrays.equals(one.getPropertySourceProperties(), other.getPropertySourceProperties())
                && one.getPropertySourceDescriptors().equals(other.getPropertySourceDescriptors())
                && Arrays.equals(one.getClasses(), other.getClasses());
    }

    /** Refuses a nested class that asks for another slice than the one that its enclosing instance already has. */
    void checkServes(TestClassSetup nested) {
        Class<?> type = nested.classes().testClass();
        if (nested != setup
                && (!nested.spec().equals(setup.spec())
                        || MergedAnnotations.from(type).isPresent(Import.class))) {
            throw cannotShare(type);
        }
    }

    private SetupException cannotShare(Class<?> nested) {
        String owner = setup.classes().testClass().getSimpleName();
        return new SetupException("""
                %s changes the set-up of %s, whose context is already running because of @TestInstance(PER_CLASS).
                Remove PER_CLASS from %s, or move the set-up there.""".formatted(nested.getSimpleName(), owner, owner));
    }

    /** Before the first of a test's methods. */
    void fillMockFields(List<Object> instances) {
        RunningSlice started = slice;
        if (started != null && inTest && !fieldsFilled) {
            fieldsFilled = true;
            started.fillMockFields(instances);
        }
    }

    void testMethodPassed() {
        RunningSlice started = slice;
        if (started != null) {
            started.noteStubbings();
        }
    }

    void beginTest(Method test) {
        inTest = true;
        fieldsFilled = false;
        RunningSlice started = slice;
        if (method == null && started != null) {
            started.passTestBoundary(true);
        }
        if (method == null && !ModuleSpec.presetsOn(test).isEmpty()) {
            throw new SetupException("""
                    @Preset on %s.%s cannot take effect: under @TestInstance(PER_CLASS) the context is already running.
                    Move the preset to the class, or remove PER_CLASS.""".formatted(test.getDeclaringClass().getSimpleName(), test.getName()));
        }
    }

    /** Throws what went wrong unseen during a test that passed; adds it to the failure of one that did not. */
    void endTest(@Nullable Throwable failure) {
        inTest = false;
        RunningSlice started = slice;
        if (started == null) {
            return;
        }
        FailureCollector failures = new FailureCollector();
        started.verify(failures);
        if (failure == null) {
            failures.first().ifPresent(started::explain);
        } else {
            explain(failure);
        }
        if (method == null) {
            failures.run(started::reset);
        }
        // JUnit would let an expectation that an aborted test had no chance to meet turn it into a failure.
        if (!(failure instanceof TestAbortedException)) {
            failures.rethrow();
        }
    }

    void explain(Throwable failure) {
        RunningSlice started = slice;
        if (started != null && !(failure instanceof TestAbortedException)) {
            started.explain(failure);
        }
    }

    /** For {@code @DirtiesContext}, which has nothing to add where each test gets its own context. */
    void markDirty() {
        if (method == null) {
            endSlice(inTest);
        }
    }

    @Override
    public void close() {
        try (binding) {
            endSlice(false);
        } finally {
            scope.close();
        }
    }

    private void endSlice(boolean verify) {
        RunningSlice started = slice;
        slice = null;
        if (started != null) {
            FailureCollector failures = new FailureCollector();
            if (verify) {
                started.verify(failures);
            }
            started.close(failures);
            failures.rethrow();
        }
    }
}
