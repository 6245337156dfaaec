package io.moduletest;

import java.io.IOException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.io.Resource;

/** The context of a slice whose application does not run on servlets. */
final class PlainSliceContext extends GenericApplicationContext {

    private final RefreshHooks hooks;

    PlainSliceContext(SliceBeanFactory beans, RefreshHooks hooks) {
        super(beans);
        this.hooks = hooks;
    }

    @Override
    public Resource[] getResources(String pattern) throws IOException {
        return hooks.filterScan(super.getResources(pattern));
    }

    @Override
    protected void registerBeanPostProcessors(ConfigurableListableBeanFactory beans) {
        hooks.definitionsComplete();
        super.registerBeanPostProcessors(beans);
        hooks.beforeBeans();
    }

    @Override
    protected void resetCommonCaches() {
        // The next test looks at the same classes.
    }
}
