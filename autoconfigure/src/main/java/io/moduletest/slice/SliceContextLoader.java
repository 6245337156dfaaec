package io.moduletest.slice;

import io.moduletest.beans.SetupException;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.CacheAwareContextLoaderDelegate;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.SmartContextLoader;

/** Answers the TestContext framework with the slice of the test that runs on this thread. */
final class SliceContextLoader implements SmartContextLoader, CacheAwareContextLoaderDelegate {

    @Override
    public void processContextConfiguration(ContextConfigurationAttributes attributes) {
        // ModuleSpec finds the nested configuration classes.
    }

    @Override
    public boolean isContextLoaded(MergedContextConfiguration configuration) {
        SliceLease lease = SliceLease.current();
        return lease != null && lease.isStarted();
    }

    @Override
    public ApplicationContext loadContext(MergedContextConfiguration configuration) {
        SliceLease lease = SliceLease.current();
        if (lease == null) {
            throw new SetupException("""
                    %s has no context here: the context of a @ModuleTest lives as long as the test instance.
                    Ask for beans in the constructor, a field, a @BeforeEach method or the test. \
                    For @BeforeAll and @AfterAll, add @TestInstance(PER_CLASS).""".formatted(configuration.getTestClass().getSimpleName()));
        }
        return lease.context(configuration);
    }

    @Override
    public void closeContext(MergedContextConfiguration configuration, DirtiesContext.@Nullable HierarchyMode mode) {
        SliceLease lease = SliceLease.current();
        if (lease != null) {
            lease.markDirty();
        }
    }
}
