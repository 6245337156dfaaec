package io.moduletest.infrastructure;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A piece of infrastructure.
 *
 * @param configurations the classes that set it up; those on the class path are used, since Boot 4 moved most of them
 * @param types the types that it supplies, which are never mocked
 * @param implied whether it is needed although nothing injects one of its types
 */
record Part(List<String> configurations, List<String> types, Predicate<Usage> implied, List<Part> needs) {

    static Part of(String... configurations) {
        return new Part(List.of(configurations), List.of(), usage -> false, List.of());
    }

    Part supplying(String... supplied) {
        return new Part(configurations, List.of(supplied), implied, needs);
    }

    Part when(Predicate<Usage> condition) {
        return new Part(configurations, types, condition, needs);
    }

    Part needing(Part... others) {
        return new Part(configurations, types, implied, List.of(others));
    }

    boolean isNeededBy(Usage usage) {
        return usage.lacks(types) || implied.test(usage);
    }

    /** Its own and those of the parts that it needs. */
    Stream<String> allConfigurations() {
        return Stream.concat(configurations.stream(), needs.stream().flatMap(Part::allConfigurations));
    }

    static String own(String name) {
        return Part.class.getPackageName() + "." + name + "AutoConfiguration";
    }

    static String[] boot(String... names) {
        return prefixed("org.springframework.boot.", names);
    }

    static String[] spring(String... names) {
        return prefixed("org.springframework.", names);
    }

    private static String[] prefixed(String prefix, String[] names) {
        return Arrays.stream(names).map(prefix::concat).toArray(String[]::new);
    }
}
