package io.moduletest.slice;

import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestExecutionListener;

/** Leaves it to the {@link TestPreparation} when one of Spring's listeners prepares the test instance. */
record PostponingListener(TestExecutionListener listener) implements TestExecutionListener {

    @Override
    public void prepareTestInstance(TestContext context) throws Exception {
        SliceLease lease = SliceLease.current();
        if (lease == null) {
            listener.prepareTestInstance(context);
        } else {
            // By the time of a late step, the context may have moved on to a nested instance.
            Object instance = context.getTestInstance();
            lease.preparation().add(() -> {
                context.updateState(instance, null, null);
                listener.prepareTestInstance(context);
            });
        }
    }

    @Override
    public void beforeTestClass(TestContext context) throws Exception {
        listener.beforeTestClass(context);
    }

    @Override
    public void beforeTestMethod(TestContext context) throws Exception {
        listener.beforeTestMethod(context);
    }

    @Override
    public void beforeTestExecution(TestContext context) throws Exception {
        listener.beforeTestExecution(context);
    }

    @Override
    public void afterTestExecution(TestContext context) throws Exception {
        listener.afterTestExecution(context);
    }

    @Override
    public void afterTestMethod(TestContext context) throws Exception {
        listener.afterTestMethod(context);
    }

    @Override
    public void afterTestClass(TestContext context) throws Exception {
        listener.afterTestClass(context);
    }
}
