package io.moduletest;

import io.moduletest.http.SliceHttp;
import io.moduletest.mocks.Fixtures;
import io.moduletest.mocks.SliceMocks;
import io.moduletest.redirect.TestScope;
import io.moduletest.settings.Settings;
import io.moduletest.time.SliceTime;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Objects;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.io.Resource;
import org.springframework.test.context.MergedContextConfiguration;

/** One running slice: its context, with the time, HTTP and mocks that belong to it. */
final class Slice implements RefreshHooks {

    private final SliceSetup setup;

    private final SliceBeanFactory beans;

    private final GenericApplicationContext context;

    private final SliceTime time;

    private final SliceHttp http;

    private final SliceMocks mocks;

    private final ModuleLoader loader;

    private final DefaultModuleSlice view;

    private @Nullable Wiring wiring;

    private @Nullable BeforeStartMethods beforeStart;

    private Slice(SliceSetup setup, GenericApplicationContext context, boolean ownEnvironment, TestScope scope) {
        TestClassSetup test = setup.test();
        this.setup = setup;
        this.context = context;
        this.beans = (SliceBeanFactory) context.getDefaultListableBeanFactory();
        scope.put(Settings.class, setup.settings());
        this.time = SliceTime.open(
                setup.settings(), test.application().packages(), test.classes().all(), scope);
        try {
            this.mocks =
                    SliceMocks.open(setup.settings(), time, test.application().packages(), test.loader());
            this.http = SliceHttp.open(setup.settings(), time, scope);
        } catch (RuntimeException ex) {
            time.close();
            throw ex;
        }
        this.loader = new ModuleLoader(setup, context, beans, () -> !ownEnvironment && !usesHttp());
        this.view = new DefaultModuleSlice(test, beans, () -> wiring, this::happenings);
    }

    /** Definitions that were parsed after a service's address was read may hold this test's port. */
    private boolean usesHttp() {
        return http.inUse();
    }

    static Slice start(
            TestClassSetup test, MergedContextConfiguration configuration, @Nullable Method method, TestScope scope) {
        SliceSetup setup = SliceSetup.of(test, configuration, method);
        SliceBeanFactory beans = new SliceBeanFactory();
        GenericApplicationContext context = setup.environment().webKind().newContext(beans);
        boolean ownEnvironment = ContextPreparation.prepare(context, beans, setup);
        Slice slice = new Slice(
                ownEnvironment ? setup.withSettingsFrom(context.getEnvironment()) : setup,
                context,
                ownEnvironment,
                scope);
        Failures failures = new Failures();
        failures.run(slice::run);
        failures.first().ifPresent(failure -> {
            slice.explain(failure);
            slice.close(failures);
        });
        failures.rethrow();
        return slice;
    }

    private void run() {
        try {
            http.install(context.getEnvironment());
            ConfigurationPropertySources.attach(context.getEnvironment());
            loader.register();
            beans.setHooks(this);
            context.refresh();
            Wiring wired = Objects.requireNonNull(wiring);
            wired.standIns().markStarted();
            checkTestCanBeInjected(wired);
            Readiness.announce(context, setup.environment().application());
        } catch (RuntimeException ex) {
            throw StartFailure.explain(ex, beans);
        }
        if (setup.settings().verbose()) {
            LogFactory.getLog(ModuleTest.class)
                    .info("The slice of " + setup.test().classes().testClass().getSimpleName() + "\n" + view.report());
        }
    }

    @Override
    public Resource[] filterScan(Resource[] found) throws IOException {
        return loader.filterScan(found);
    }

    @Override
    public void definitionsComplete() {
        ContextPreparation.complete(context, beans, setup);
        beans.registerSingleton(ModuleSlice.class.getName(), view);
        beans.registerSingleton(Fixtures.class.getName(), mocks.fixtures());
        time.install(context);
        http.install(context);

        StandIns standIns = new StandIns(plan(), setup, beans, mocks, time, loader::adoptLate);
        Wiring wired = new Wiring(standIns, beans, setup.test(), this::notInTheSlice);
        wiring = wired;
        beans.setWiring(wired);
        standIns.createMocks();
        BeforeStartMethods methods = new BeforeStartMethods(setup.test(), beans, wired);
        beforeStart = methods;
        methods.callThoseWithoutFakes();
    }

    private MockPlan plan() {
        TestClassSetup test = setup.test();
        boolean shareable = loader.isShared() && !test.dependencies().hasOwn(setup.method());
        MockPlan plan = shareable ? setup.blueprint().plan : null;
        if (plan == null || !plan.definitions().equals(Arrays.asList(beans.getBeanDefinitionNames()))) {
            plan = new MockPlanner(beans, test.spec(), test.application())
                    .plan(test.dependencies().during(setup.method()));
            if (shareable) {
                setup.blueprint().plan = plan;
            }
        }
        return plan;
    }

    @Override
    public void beforeBeans() {
        StandIns standIns = Objects.requireNonNull(wiring).standIns();
        standIns.settle();
        mocks.checkPresetsReached(standIns::mockedOnDemand);
        Objects.requireNonNull(beforeStart).callTheRest();
    }

    private void checkTestCanBeInjected(Wiring wired) {
        for (Dependency dependency : setup.test().dependencies().ofInstances()) {
            if (dependency.need() == Dependency.Need.REQUIRED
                    && wired.standIns().own(dependency) == null
                    && !beans.provides(dependency.type().raw())) {
                // Lets factory beans tell their types.
                beans.getBeanNamesForType(dependency.type().raw());
                wired.chooseForTest(dependency, Candidates.of(dependency, beans));
            }
        }
    }

    private Mistake notInTheSlice(Dependency dependency) {
        return WiringErrors.notInTheSlice(dependency, setup.test().spec(), loader.findDefiningClass(dependency));
    }

    ConfigurableApplicationContext context() {
        return context;
    }

    private Report.Happenings happenings() {
        return new Report.Happenings(mocks.unstubbedNulls(), time.pendingTasks(), http.exchanges());
    }

    /** Attaches the report to a failure. */
    void explain(Throwable failure) {
        try {
            view.describe().attachTo(failure);
        } catch (RuntimeException | LinkageError ex) {
            // What broke the start may break the report too, and the first failure says so already.
        }
    }

    /** Finds what went wrong where the test could not see it. */
    void verify(Failures failures) {
        failures.run(http::verify);
        failures.run(time::verify);
        failures.run(mocks::verify);
    }

    /** Between two tests that share this slice. */
    void reset() {
        mocks.reset();
        http.reset();
    }

    void close(Failures failures) {
        failures.run(time::stop);
        failures.run(context::close);
        failures.run(http::close);
        failures.run(mocks::close);
        failures.run(time::close);
    }
}
