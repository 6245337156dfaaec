package io.moduletest.slice;

import io.moduletest.scope.TestScope;
import io.moduletest.setup.SliceSetup;
import io.moduletest.setup.TestClassSetup;
import io.moduletest.setup.TestClasses;
import io.moduletest.time.hooks.StartTime;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.time.Clock;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;
import org.springframework.core.annotation.MergedAnnotations;

/** Gives the start time to what JUnit evaluates before a test has a slice: its static fields and its argument sources. */
@SuppressWarnings("deprecation") // JUnit 5.12 closes only a CloseableResource.
record EarlyClock(TestScope.Binding binding) implements ExtensionContext.Store.CloseableResource, AutoCloseable {

    static boolean hasStaticFields(ExtensionContext context) {
        return TestClasses.of(context.getEnclosingTestClasses(), context.getRequiredTestClass()).all().stream()
                .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
                .anyMatch(field -> Modifier.isStatic(field.getModifiers()) && !field.isSynthetic());
    }

    /** Whether JUnit is about to ask the class or method for its invocations. */
    static boolean isTemplate(ExtensionContext context) {
        Method method = context.getTestMethod().orElse(null);
        // An invocation has the element of its template, which is its parent.
        return !context.getElement().equals(context.getParent().flatMap(ExtensionContext::getElement))
                && (method != null
                        ? AnnotationSupport.isAnnotated(method, TestTemplate.class)
                        : MergedAnnotations.from(context.getRequiredTestClass())
                                .isPresent("org.junit.jupiter.api.ClassTemplate"));
    }

    static EarlyClock forStaticFields(TestClassSetup setup) {
        Clock clock = startOf(setup, null);
        return new EarlyClock(
                clock == null
                        ? () -> {}
                        : StartTime.forInitializers(setup.classes().all(), clock));
    }

    static EarlyClock forArguments(TestClassSetup setup, @Nullable Method method) {
        Clock clock = startOf(setup, method);
        return new EarlyClock(clock == null ? () -> {} : StartTime.forArguments(clock));
    }

    private static @Nullable Clock startOf(TestClassSetup test, @Nullable Method method) {
        SliceSetup setup = SliceSetup.of(
                test, ModuleTestBootstrapper.withoutCustomizers(test.classes().testClass()), method);
        return StartTime.of(
                setup.settings(), test.application().packages(), test.classes().all());
    }

    @Override
    public void close() {
        binding.close();
    }
}
