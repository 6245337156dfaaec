package io.moduletest;

import java.util.List;
import java.util.Set;
import org.springframework.test.context.BootstrapContext;
import org.springframework.test.context.CacheAwareContextLoaderDelegate;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.ContextLoader;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestContextBootstrapper;
import org.springframework.test.context.TestExecutionListener;
import org.springframework.test.context.support.DefaultTestContextBootstrapper;
import org.springframework.util.ClassUtils;

/** Has the TestContext framework take its contexts from the running test, past Spring's context cache. */
final class ModuleTestBootstrapper implements TestContextBootstrapper {

    // By name: the listener's class needs the servlet API.
    private static final String ACTIVATE_SERVLET_LISTENER =
            "org.springframework.test.context.web.ServletTestExecutionListener.activateListener";

    // These search the class path for each context, or serve only SpringApplication and running servers.
    private static final Set<String> NEEDLESS_CUSTOMIZERS = Set.of(
            "DuplicateJsonObjectContextCustomizerFactory",
            "OnFailureConditionReportContextCustomizerFactory",
            "SpringBootTestRandomPortContextCustomizerFactory",
            "ObservabilityContextCustomizerFactory");

    private static final boolean SELENIUM = ClassUtils.isPresent("org.openqa.selenium.WebDriver", null);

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

    private static final class Standard extends DefaultTestContextBootstrapper {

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
        return factory.equals("WebDriverContextCustomizerFactory") ? SELENIUM : !NEEDLESS_CUSTOMIZERS.contains(factory);
    }
}
