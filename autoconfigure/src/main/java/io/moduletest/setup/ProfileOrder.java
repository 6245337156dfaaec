package io.moduletest.setup;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.ConfigurableEnvironment;

/**
 * The profiles of one attempt at an environment. The application's own come first, however it activates them, then
 * {@code test} and then those of {@code @ActiveProfiles}. Which the application activates shows only in its files, so a
 * first attempt reads them with the test's profiles alone.
 *
 * @param below the profiles that have to come before those of the test
 * @param declared the application's share of {@code spring.profiles.active}
 * @param ofTest {@code test} and those of {@code @ActiveProfiles}
 * @param groups the groups that would activate {@code test} too early, without it
 */
record ProfileOrder(List<String> below, List<String> declared, List<String> ofTest, Map<String, Object> groups) {

    private static final String TEST = "test";

    private static final String ACTIVE = "spring.profiles.active";

    /** Spring's, and those that a build fills in. */
    private static final Pattern UNRESOLVED = Pattern.compile(".*\\$\\{.*|@.*@|#.*#");

    static ProfileOrder first(List<String> annotated) {
        List<String> ofTest = annotated.contains(TEST) ? annotated : concat(List.of(TEST), annotated);
        return new ProfileOrder(List.of(), List.of(), ofTest, Map.of());
    }

    /** What has to win over all other sources while Boot chooses the files. */
    Map<String, Object> whileLoading(Map<String, Object> others) {
        Map<String, Object> properties = new HashMap<>(others);
        properties.putAll(groups);
        properties.putAll(asProperty());
        return properties;
    }

    Map<String, Object> asProperty() {
        return Map.of(ACTIVE, String.join(",", concat(declared, ofTest)));
    }

    /** Boot puts these before the included ones. */
    String[] additional() {
        return (below.isEmpty() ? below : concat(below, ofTest)).toArray(String[]::new);
    }

    /** The order for a second attempt, or null if the first has come out right. */
    @Nullable
    ProfileOrder correctedFor(ConfigurableEnvironment attempt) {
        Binder binder = Binder.get(attempt);
        List<String> written = binder.bind(ACTIVE, Bindable.listOf(String.class)).orElseGet(List::of).stream()
                .filter(name -> !ofTest.contains(name))
                .toList();
        List<String> active = List.of(attempt.getActiveProfiles());
        if (written.isEmpty() && active.equals(ofTest)) {
            return null;
        }
        Map<String, String[]> members = binder.bind(
                        "spring.profiles.group", Bindable.mapOf(String.class, String[].class))
                .orElseGet(Map::of);
        Set<String> withTest = new HashSet<>();
        ofTest.forEach(name -> expand(name, members, withTest));
        List<String> included = active.stream()
                .filter(name -> !ofTest.contains(name)
                        && (!withTest.contains(name) || active.indexOf(name) < active.indexOf(TEST)))
                .toList();
        if (written.isEmpty() && active.subList(0, included.size()).equals(included)) {
            return null;
        }
        Map<String, Object> withoutTest = new HashMap<>();
        members.forEach((group, names) -> {
            if (!withTest.contains(group) && List.of(names).contains(TEST)) {
                withoutTest.put(
                        "spring.profiles.group[" + group + "]",
                        Stream.of(names).filter(name -> !name.equals(TEST)).collect(Collectors.joining(",")));
            }
        });
        List<String> resolved = written.stream()
                .filter(name -> !name.isBlank() && !UNRESOLVED.matcher(name).matches())
                .toList();
        return new ProfileOrder(concat(included, resolved), resolved, ofTest, withoutTest);
    }

    private static void expand(String name, Map<String, String[]> members, Set<String> found) {
        if (found.add(name)) {
            Stream.of(members.getOrDefault(name, new String[0])).forEach(member -> expand(member, members, found));
        }
    }

    private static List<String> concat(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).distinct().toList();
    }
}
