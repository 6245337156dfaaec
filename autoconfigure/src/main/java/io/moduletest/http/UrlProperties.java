package io.moduletest.http;

import io.moduletest.http.server.StubbedService;
import io.moduletest.support.NameMatcher;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;

/** Points each {@code url-property} at its service's server, which starts when the property is first read. */
final class UrlProperties extends EnumerablePropertySource<Object> {

    /** The scheme, the user information and the host and port; or a placeholder that has no value. */
    private static final Pattern ORIGIN = Pattern.compile("\\w+://([^/?#]*@)?[^/?#]*|\\$\\{[^}]*}[^/?#]*");

    private static final Pattern HOST_AND_PORT = Pattern.compile("[\\w.-]+:\\d+(?=/|$)");

    /** Set while a thread looks for the values that this source hides. */
    private static final ThreadLocal<Boolean> LOOKING_BEHIND = ThreadLocal.withInitial(() -> false);

    private final ConfigurableEnvironment environment;

    private final Map<String, Declared> declared = new HashMap<>();

    private final Map<String, PropertySource<?>> listEntries = new LinkedHashMap<>();

    private final Map<String, String> values = new ConcurrentHashMap<>();

    private final String[] names;

    UrlProperties(ConfigurableEnvironment environment, Collection<StubbedService> services) {
        super("module-test url-property");
        this.environment = environment;
        List<String> all = new ArrayList<>();
        for (StubbedService service : services) {
            for (String property : service.settings().passthrough()
                    ? List.<String>of()
                    : service.settings().urlProperties()) {
                declared.put(NameMatcher.relaxed(property), new Declared(property, service));
                all.add(property);
                findListEntries(property);
            }
        }
        listEntries.keySet().removeIf(entry -> declared.containsKey(NameMatcher.relaxed(entry)));
        all.addAll(listEntries.keySet());
        this.names = all.toArray(String[]::new);
    }

    /** Boot binds a list from one source alone, so this one has to show the rest of a list that it changes. */
    private void findListEntries(String property) {
        int index = property.indexOf('[');
        if (index < 0) {
            return;
        }
        String list = NameMatcher.relaxed(property.substring(0, index + 1));
        for (PropertySource<?> source : environment.getPropertySources()) {
            boolean found = false;
            if (source instanceof EnumerablePropertySource<?> enumerable) {
                for (String entry : enumerable.getPropertyNames()) {
                    if (NameMatcher.relaxed(entry).startsWith(list)) {
                        listEntries.put(entry, source);
                        found = true;
                    }
                }
            }
            if (found) {
                return;
            }
        }
    }

    @Override
    public String[] getPropertyNames() {
        return names.clone();
    }

    @Override
    public boolean containsProperty(String name) {
        return !LOOKING_BEHIND.get()
                && (declared.containsKey(NameMatcher.relaxed(name)) || listEntries.containsKey(name));
    }

    @Override
    public @Nullable Object getProperty(String name) {
        Declared property = declared.get(NameMatcher.relaxed(name));
        if (property == null) {
            PropertySource<?> list = listEntries.get(name);
            return list == null ? null : list.getProperty(name);
        }
        if (LOOKING_BEHIND.get()) {
            return null;
        }
        String value = values.get(property.name);
        if (value == null) {
            value = replaceOrigin(ownValue(property.name), property.service);
            values.put(property.name, value);
        }
        return value;
    }

    /** What the application's configuration says, or "" if it says nothing. */
    String ownValue(String property) {
        LOOKING_BEHIND.set(true);
        try {
            String canonical = ConfigurationPropertyName.adapt(property, '.').toString();
            for (String name : List.of(canonical, property)) {
                if (environment.containsProperty(name)) {
                    return environment.resolvePlaceholders("${" + name + "}").trim();
                }
            }
            return "";
        } catch (RuntimeException ex) {
            // A circular placeholder has no more of a value than a missing one.
            return "";
        } finally {
            LOOKING_BEHIND.remove();
        }
    }

    private static String replaceOrigin(String value, StubbedService service) {
        String authority = service.authority();
        Matcher origin = ORIGIN.matcher(value);
        if (origin.lookingAt()) {
            String user = origin.group(1) == null ? "" : origin.group(1);
            return "http://" + user + authority + value.substring(origin.end());
        }
        Matcher hostAndPort = HOST_AND_PORT.matcher(value);
        if (hostAndPort.lookingAt()) {
            return authority + value.substring(hostAndPort.end());
        }
        if (value.indexOf('/') >= 0) {
            return "http://" + authority + value.substring(value.indexOf('/'));
        }
        URI url = service.settings().url();
        return "http://" + authority + (url == null ? "" : url.getRawPath());
    }

    private record Declared(String name, StubbedService service) {}
}
