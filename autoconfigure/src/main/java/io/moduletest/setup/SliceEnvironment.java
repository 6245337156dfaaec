package io.moduletest.setup;

import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.core.env.AbstractEnvironment;
import org.springframework.core.env.ConfigurablePropertyResolver;
import org.springframework.core.env.MutablePropertySources;

/** Behaves as Boot's own environment, which is not public: relaxed names, and profiles that only Boot activates. */
@API(status = API.Status.INTERNAL)
public final class SliceEnvironment extends AbstractEnvironment {

    public SliceEnvironment() {
        setConversionService(new SliceConversionService());
    }

    @Override
    protected @Nullable String doGetActiveProfilesProperty() {
        return null;
    }

    @Override
    protected @Nullable String doGetDefaultProfilesProperty() {
        return null;
    }

    @Override
    protected ConfigurablePropertyResolver createPropertyResolver(MutablePropertySources sources) {
        return ConfigurationPropertySources.createPropertyResolver(sources);
    }
}
