package io.moduletest.integration.sql;

import io.moduletest.setup.SliceEnvironment;
import io.moduletest.setup.SliceSetup;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.support.ResourcePropertySource;
import org.springframework.test.context.support.TestPropertySourceUtils;
import org.springframework.util.StringUtils;

/**
 * The properties that a store starts with, which are all that it knows of a test's environment. What leads to the
 * application's own database is left out, so nothing in the store can open that.
 *
 * @param sources the highest priority first
 * @param engine null if the test has chosen a database
 * @param mode what the application's URL says about the engine's behaviour
 * @param dropsOnRequest whether it is the test that has set Hibernate's DDL mode
 */
record StoreSettings(List<Source> sources, @Nullable EmbeddedEngine engine, String mode, boolean dropsOnRequest) {

    // These match names in lower case and without separators, as Boot's relaxed binding reads them.
    private static final Pattern OF_THE_STORE = Pattern.compile(
            "spring(datasource|jpa(?!bootstrap|openinview)|flyway|liquibase|sql|autoconfigureexclude).*");

    private static final Pattern ADDRESS = Pattern.compile("springdatasource(\\w*url|jndiname)");

    private static final Pattern OF_THE_CONNECTION = Pattern.compile(
            "springdatasource.*(url|jndi|driver|datasource).*"
                    + "|spring(flyway|liquibase|sqlinit)(url|user|username|password|driverclassname)"
                    + "|springjpaproperties(.*(jdbc|connection)(url|user|username|password|driver|driverclass|providerclass)|.*datasource|hibernate(hikari|c3p0).*)");

    private static final Pattern DELETING = Pattern.compile("spring(liquibasedropfirst|flywayclean.*)");

    private static final Pattern DIALECT =
            Pattern.compile("springjpa(database|databaseplatform|propertieshibernatedialect)");

    private static final Pattern DDL = Pattern.compile("springjpa.*(ddlauto|hbm2ddlauto|databaseaction)");

    private static final Set<String> TEST_SOURCES = Set.of(
            TestPropertySourceUtils.INLINED_PROPERTIES_PROPERTY_SOURCE_NAME,
            "module-test presets",
            "Dynamic Test Properties",
            "testcontainersPropertySource",
            "test");

    record Source(boolean variables, Map<String, Object> values) {}

    private record Property(int source, String name, String key, String value, boolean ofTest) {}

    /** {@code service} holds the properties of a {@code @ServiceConnection}; {@code own} is for a data source of the test's. */
    static StoreSettings of(
            ConfigurableEnvironment environment, Map<String, Object> service, boolean own, SliceSetup setup) {
        List<PropertySource<?>> all = environment.getPropertySources().stream().toList();
        List<Property> properties = read(all, environment, setup);
        boolean chosen = own
                || !service.isEmpty()
                || properties.stream()
                        .anyMatch(property -> property.ofTest
                                && ADDRESS.matcher(property.key).matches()
                                && !property.value.isBlank());
        String url = properties.stream()
                .filter(property ->
                        !property.ofTest && ADDRESS.matcher(property.key).matches())
                .map(Property::value)
                .findFirst()
                .orElse("");
        EmbeddedEngine engine = chosen ? null : EmbeddedEngine.choose(url, setup.test());
        Map<Integer, Source> kept = new TreeMap<>(Map.of(-1, new Source(false, service)));
        for (Property property : properties) {
            boolean foreignDialect = engine != null
                    && DIALECT.matcher(property.key).matches()
                    && !engine.isNamedIn(url)
                    && !engine.isNamedIn(property.value);
            if (property.ofTest
                    || !(OF_THE_CONNECTION.matcher(property.key).matches()
                            || foreignDialect
                            || (chosen && DELETING.matcher(property.key).matches()))) {
                kept.computeIfAbsent(
                                property.source,
                                index -> new Source(
                                        all.get(index) instanceof SystemEnvironmentPropertySource,
                                        new LinkedHashMap<>()))
                        .values
                        .put(property.name, property.value);
            }
        }
        boolean drops = properties.stream()
                .anyMatch(
                        property -> property.ofTest && DDL.matcher(property.key).matches());
        return new StoreSettings(List.copyOf(kept.values()), engine, engine == null ? "" : engine.modeIn(url), drops);
    }

    private static List<Property> read(List<PropertySource<?>> sources, Environment environment, SliceSetup setup) {
        List<Property> properties = new ArrayList<>();
        boolean onTop = true;
        for (int i = 0; i < sources.size(); i++) {
            onTop &= !sources.get(i).getName().equals(StandardEnvironment.SYSTEM_PROPERTIES_PROPERTY_SOURCE_NAME);
            if (sources.get(i) instanceof EnumerablePropertySource<?> source) {
                for (String name : source.getPropertyNames()) {
                    String key = name.regionMatches(true, 0, "spring", 0, 6)
                            ? StringUtils.deleteAny(name, "._-[]").toLowerCase(Locale.ROOT)
                            : "";
                    Object value = OF_THE_STORE.matcher(key).matches() ? source.getProperty(name) : null;
                    if (value != null) {
                        properties.add(new Property(
                                i,
                                name,
                                key,
                                environment.resolvePlaceholders(value.toString()),
                                isTests(source, onTop, setup)));
                    }
                }
            }
        }
        return properties;
    }

    /** Anything else, the machine's variables included, may be meant for the application. */
    private static boolean isTests(PropertySource<?> source, boolean onTop, SliceSetup setup) {
        String name = source.getName();
        if (!onTop) {
            return name.contains("application-test.")
                    || "test".equals(String.valueOf(source.getProperty("spring.config.activate.on-profile")));
        }
        // Otherwise from a @TestPropertySource or an initializer, unless one of the application's post-processors added
        // it.
        return TEST_SOURCES.contains(name)
                || source instanceof ResourcePropertySource
                || !setup.environment().newEnvironment().getPropertySources().contains(name);
    }

    ConfigurableEnvironment newEnvironment() {
        ConfigurableEnvironment environment = new SliceEnvironment();
        for (int i = 0; i < sources.size(); i++) {
            Source source = sources.get(i);
            environment
                    .getPropertySources()
                    .addLast(
                            source.variables
                                    ? new SystemEnvironmentPropertySource(
                                            StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME, source.values)
                                    : new MapPropertySource("store " + i, source.values));
        }
        ConfigurationPropertySources.attach(environment);
        return environment;
    }
}
