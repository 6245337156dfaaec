package io.moduletest.slice;

import io.moduletest.wiring.SliceBeanFactory;
import java.io.IOException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.test.mock.web.SpringBootMockServletContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.io.FileSystemResourceLoader;
import org.springframework.core.io.Resource;
import org.springframework.mock.web.MockServletContext;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.context.support.GenericWebApplicationContext;

/** The twin of {@link PlainSliceContext} for a servlet application. No port is opened. */
final class ServletSliceContext extends GenericWebApplicationContext {

    private final SliceBeanFactory slice;

    private ServletSliceContext(SliceBeanFactory beans) {
        super(beans);
        this.slice = beans;
    }

    static GenericApplicationContext create(SliceBeanFactory beans) {
        ServletSliceContext context = new ServletSliceContext(beans);
        MockServletContext servletContext =
                new SpringBootMockServletContext("src/main/webapp", new FileSystemResourceLoader());
        servletContext.setAttribute(WebApplicationContext.ROOT_WEB_APPLICATION_CONTEXT_ATTRIBUTE, context);
        context.setServletContext(servletContext);
        return context;
    }

    @Override
    public Resource[] getResources(String pattern) throws IOException {
        return slice.hooks().filterScan(super.getResources(pattern));
    }

    @Override
    protected void registerBeanPostProcessors(ConfigurableListableBeanFactory beans) {
        slice.hooks().definitionsComplete();
        super.registerBeanPostProcessors(beans);
        slice.hooks().beforeBeans();
    }

    @Override
    protected void resetCommonCaches() {
        // The next test looks at the same classes.
    }
}
