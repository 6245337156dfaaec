package io.moduletest.slice;

import io.moduletest.wiring.SliceBeanFactory;
import java.io.IOException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.io.Resource;

/** The context of a slice whose application does not run on servlets. */
final class PlainSliceContext extends GenericApplicationContext {

    private final SliceBeanFactory slice;

    PlainSliceContext(SliceBeanFactory beans) {
        super(beans);
        this.slice = beans;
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
