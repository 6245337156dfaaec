package io.moduletest.slice;

import io.moduletest.setup.SetupRules;
import io.moduletest.support.Integrations;
import java.util.List;
import java.util.Set;
import org.apiguardian.api.API;
import org.springframework.test.context.BootstrapContext;
import org.springframework.test.context.BootstrapUtils;
import org.springframework.test.context.CacheAwareContextLoaderDelegate;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.ContextLoader;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestContextBootstrapper;
import org.springframework.test.context.TestExecutionListener;
import org.springframework.test.context.support.DefaultTestContextBootstrapper;

/** Has the TestContext framework take its contexts from the running test, past Spring's context cache. */
@API(status = API.Status.INTERNAL)
public final class ModuleTestBootstrapper implements TestContextBootstrapper {

    // By name: the listener's class needs the servlet API.
    private static final String ACTIVATE_SERVLET_LISTENER =
            "org.springframework.test.context.web.ServletTestExecutionListener.activateListener";

    // These search the class path for each context, or serve only SpringApplication and running servers.
    private static final Set<String> NEEDLESS_CUSTOMIZERS = Set.of(
            "DuplicateJsonObjectContextCustomizerFactory",
            "OnFailureConditionReportContextCustomizerFactory",
            "SpringBootTestRandomPortContextCustomizerFactory",
            "ObservabilityContextCustomizerFactory");

    // A delegate, since its method for the listeners is final.
    private final TestContextBootstrapper standard = new Standard();

    @Override
    public void setBootstrapContext(BootstrapContext context) {
        standard.setBootstrapContext(context);
    }

    @Override
    public BootstrapContext getBootstrapContext() {
        return standard.getBootstrapContext();
    }

    @Override
    public TestContext buildTestContext() {
        TestContext context = standard.buildTestContext();
        context.setAttribute(ACTIVATE_SERVLET_LISTENER, true);
        return context;
    }

    @Override
    public MergedContextConfiguration buildMergedContextConfiguration() {
        return standard.buildMergedContextConfiguration();
    }

    @Override
    public List<TestExecutionListener> getTestExecutionListeners() {
        return standard.getTestExecutionListeners().stream()
                .<TestExecutionListener>map(PostponingListener::new)
                .toList();
    }

    /** A customizer may read a static field of the class, and so initialize it. */
    static MergedContextConfiguration withoutCustomizers(Class<?> testClass) {
        TestContextBootstrapper plain = new Standard() {
            @Override
            protected List<ContextCustomizerFactory> getContextCustomizerFactories() {
                return List.of();
            }
        };
        plain.setBootstrapContext(
                BootstrapUtils.resolveTestContextBootstrapper(testClass).getBootstrapContext());
        return plain.buildMergedContextConfiguration();
    }

    private static class Standard extends DefaultTestContextBootstrapper {

        @Override
        protected Class<? extends ContextLoader> getDefaultContextLoaderClass(Class<?> testClass) {
            return SliceContextLoader.class;
        }

        @Override
        protected CacheAwareContextLoaderDelegate getCacheAwareContextLoaderDelegate() {
            return new SliceContextLoader();
        }

        @Override
        protected List<ContextCustomizerFactory> getContextCustomizerFactories() {
            return super.getContextCustomizerFactories().stream()
                    .filter(factory -> isNeeded(factory.getClass().getSimpleName()))
                    .toList();
        }
    }

    private static boolean isNeeded(String factory) {
        return !NEEDLESS_CUSTOMIZERS.contains(factory)
                && !Integrations.any(
                        SetupRules.class,
                        library -> library.needlessCustomizers().contains(factory));
    }
}
