package io.moduletest.setup;

import io.moduletest.settings.ServiceSettings;
import io.moduletest.settings.SliceSettings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.PropertySource;

/**
 * What becomes of the imports that name a server, in one slice. A declared one is read through the slice's own HTTP
 * services, an optional one is skipped, and any other fails the test.
 */
@API(status = API.Status.INTERNAL)
public final class RemoteImports {

    private final EnvironmentTemplate template;

    private final List<RemoteImport> declared = new ArrayList<>();

    private final List<String> urlProperties = new ArrayList<>();

    private final List<String> skipped = new ArrayList<>();

    public RemoteImports(SliceSetup setup, Environment environment) {
        this.template = setup.environment();
        SliceSettings settings = setup.settings();
        for (RemoteImport remote : template.heldBack()) {
            if (remote.isOff(environment)) {
                continue;
            }
            List<ServiceSettings> services = settings.services().stream()
                    .filter(service -> remote.isDeclaredBy(service, settings.redirect(), environment))
                    .toList();
            if (!services.isEmpty() || !settings.blockUndeclaredHttp()) {
                declared.add(remote);
                services.forEach(service -> urlProperties.addAll(service.urlProperties()));
            } else if (remote.location().isOptional()) {
                skipped.add(remote.describe(environment) + " Set its properties in application-test.yml.");
            } else {
                throw remote.refusal(environment);
            }
        }
    }

    public boolean anyDeclared() {
        return !declared.isEmpty();
    }

    /** Adds the servers' properties to an environment whose {@code url-property} entries are in force, where Boot ranks them. */
    public void loadInto(ConfigurableEnvironment environment) {
        Map<String, Object> addresses = new HashMap<>();
        urlProperties.stream()
                .filter(environment::containsProperty)
                .forEach(name -> addresses.put(name, environment.getRequiredProperty(name)));
        MutablePropertySources sources = environment.getPropertySources();
        String previous = null;
        for (PropertySource<?> source : template.importing(declared, addresses).getPropertySources()) {
            if (previous != null && !sources.contains(source.getName())) {
                sources.addAfter(previous, source);
            }
            previous = sources.contains(source.getName()) ? source.getName() : null;
        }
    }

    /** For the report. */
    public List<String> skipped() {
        return skipped;
    }
}
