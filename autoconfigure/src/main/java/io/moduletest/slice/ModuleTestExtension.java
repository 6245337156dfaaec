package io.moduletest.slice;

import io.moduletest.scope.TestScope;
import io.moduletest.setup.RunCache;
import io.moduletest.setup.TestClassSetup;
import io.moduletest.setup.TestClasses;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.jupiter.api.extension.TestInstanceFactoryContext;
import org.junit.jupiter.api.extension.TestInstancePreConstructCallback;
import org.mockito.invocation.Invocation;
import org.springframework.core.SpringProperties;
import org.springframework.test.context.TestConstructor;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/** Ties a slice to the life of a JUnit test instance, and explains the test's failure. */
@API(status = API.Status.INTERNAL)
public final class ModuleTestExtension
        implements ExecutionCondition,
                TestInstancePreConstructCallback,
                BeforeEachCallback,
                AfterTestExecutionCallback,
                AfterEachCallback,
                InvocationInterceptor {

    private static final ExtensionContext.Namespace NAMESPACE =
            ExtensionContext.Namespace.create(ModuleTestExtension.class);

    ModuleTestExtension() {
        JvmWarmUp.begin();
    }

    @Override
    public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext rootContext) {
        // The method's presets must be known before its test instance is injected.
        return ExtensionContextScope.TEST_METHOD;
    }

    /** It skips nothing, but no other callback precedes a template's arguments and every other use of the class. */
    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
        Method method = context.getTestMethod().orElse(null);
        try {
            if (method == null && EarlyClock.hasStaticFields(context)) {
                context.getStore(NAMESPACE).put(EarlyClock.class, EarlyClock.forStaticFields(setupOf(context)));
            }
            if (EarlyClock.isTemplate(context)) {
                context.getStore(NAMESPACE).put(TestTemplate.class, EarlyClock.forArguments(setupOf(context), method));
            }
        } catch (RuntimeException ex) {
            // Each test that is not skipped meets the same failure, and reports it.
        }
        return ConditionEvaluationResult.enabled(null);
    }

    @Override
    public void preConstructTestInstance(TestInstanceFactoryContext factoryContext, ExtensionContext context) {
        TestClassSetup setup = setupOf(context);
        try (EarlyClock clock = context.getStore(NAMESPACE).get(EarlyClock.class, EarlyClock.class)) {
            setup.classes().initialize();
        }
        SliceLease lease = leaseOf(context);
        if (lease != null) {
            lease.checkServes(setup);
        } else {
            lease = SliceLease.open(setup, context.getTestMethod().orElse(null));
            context.getStore(NAMESPACE).put(SliceLease.class, lease);
        }
        // Now, so that the test's field initializers see virtual time. Besides, were the start left to Spring's
        // listeners, they would log a failure at length before JUnit reports it.
        lease.preparation().begin(() -> SpringExtension.getApplicationContext(context));
    }

    @Override
    public void beforeEach(ExtensionContext context) throws Exception {
        SliceLease lease = leaseOf(context);
        if (lease != null) {
            context.getStore(NAMESPACE).put(TestScope.Binding.class, lease.bind());
            lease.preparation().catchUp();
            lease.beginTest(context.getRequiredTestMethod());
        }
    }

    @Override
    public void afterTestExecution(ExtensionContext context) {
        SliceLease lease = leaseOf(context);
        if (lease != null && context.getExecutionException().isEmpty()) {
            lease.testMethodPassed();
        }
    }

    @Override
    public void afterEach(ExtensionContext context) {
        SliceLease lease = leaseOf(context);
        try (TestScope.Binding binding =
                context.getStore(NAMESPACE).remove(TestScope.Binding.class, TestScope.Binding.class)) {
            if (lease != null) {
                lease.endTest(context.getExecutionException().orElse(null));
            }
        }
    }

    @Override
    public void interceptBeforeEachMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        proceed(invocation, context);
    }

    @Override
    public void interceptTestMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        proceed(invocation, context);
    }

    @Override
    public void interceptTestTemplateMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        proceed(invocation, context);
    }

    @Override
    public <T extends @Nullable Object> T interceptTestFactoryMethod(
            Invocation<T> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        return proceed(invocation, context);
    }

    @Override
    public void interceptDynamicTest(
            Invocation<Void> invocation, DynamicTestInvocationContext test, ExtensionContext context) throws Throwable {
        proceedExplaining(invocation, context);
    }

    @Override
    public <T> T interceptTestClassConstructor(
            Invocation<T> invocation, ReflectiveInvocationContext<Constructor<T>> constructor, ExtensionContext context)
            throws Throwable {
        return proceedExplaining(invocation, context);
    }

    @Override
    public void interceptBeforeAllMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        proceedExplaining(invocation, context);
    }

    /** For what fails where no afterEach follows. */
    private static <T extends @Nullable Object> T proceedExplaining(Invocation<T> invocation, ExtensionContext context)
            throws Throwable {
        try {
            return proceed(invocation, context);
        } catch (Throwable failure) {
            SliceLease lease = leaseOf(context);
            if (lease != null) {
                lease.explain(failure);
            }
            throw failure;
        }
    }

    @Override
    public void interceptAfterEachMethod(
            Invocation<Void> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        proceed(invocation, context);
    }

    // JUnit may call a method on another thread: for @Timeout, and for concurrent dynamic tests.
    private static <T extends @Nullable Object> T proceed(Invocation<T> invocation, ExtensionContext context)
            throws Throwable {
        SliceLease lease = leaseOf(context);
        try (TestScope.Binding binding = lease == null ? null : lease.bind()) {
            if (lease != null) {
                context.getTestInstances().ifPresent(instances -> lease.fillMockFields(instances.getAllInstances()));
            }
            return invocation.proceed();
        }
    }

    private static @Nullable SliceLease leaseOf(ExtensionContext context) {
        return context.getStore(NAMESPACE).get(SliceLease.class, SliceLease.class);
    }

    private static TestClassSetup setupOf(ExtensionContext context) {
        ExtensionContext ofClass = context;
        while (ofClass.getTestMethod().isPresent()) {
            ofClass = ofClass.getParent().orElseThrow();
        }
        Class<?> testClass = context.getRequiredTestClass();
        // JUnit 5.12 names no enclosing classes for the invocation of a template.
        List<Class<?>> enclosing = ofClass.getEnclosingTestClasses();
        RunCache cache = stored(
                context.getRoot(), RunCache.class, RunCache.class, () -> new RunCache(JvmWarmUp::beginContainer));
        return stored(
                ofClass,
                testClass,
                TestClassSetup.class,
                () -> new TestClassSetup(TestClasses.of(enclosing, testClass), cache, autowiresConstructors(context)));
    }

    private static boolean autowiresConstructors(ExtensionContext context) {
        String name = TestConstructor.TEST_CONSTRUCTOR_AUTOWIRE_MODE_PROPERTY_NAME;
        return Optional.ofNullable(SpringProperties.getProperty(name))
                .or(() -> context.getConfigurationParameter(name))
                .filter(mode -> mode.strip().equalsIgnoreCase("all"))
                .isPresent();
    }

    @SuppressWarnings("deprecation") // JUnit 5 has no computeIfAbsent.
    private static <T> T stored(ExtensionContext context, Object key, Class<T> type, Supplier<T> creator) {
        return Objects.requireNonNull(
                context.getStore(NAMESPACE).getOrComputeIfAbsent(key, unused -> creator.get(), type));
    }
}
