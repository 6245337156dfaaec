package io.moduletest;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.context.bean.override.BeanOverride;

/**
 * Lets a {@code @MockitoBean} or {@code @TestBean} reach the points that ask for it by name. In the whole application
 * it replaces a bean and takes over its name. Where the slice lacks that bean, Spring would make a name up.
 */
final class BeanOverrides {

    private final List<Dependency> fields;
    private final List<Dependency> missing = new ArrayList<>();

    BeanOverrides(List<Dependency> fields) {
        this.fields = fields;
    }

    void addMissing(Dependency point) {
        if (!fields.isEmpty()) {
            missing.add(point);
        }
    }

    /** The beans that have to be defined for the overrides to replace. */
    Map<String, ResolvableType> namesToReplace(DefaultListableBeanFactory beans) {
        Map<String, ResolvableType> names = new LinkedHashMap<>();
        for (Dependency field : fields) {
            List<Dependency> rivals = ofType(field, fields);
            List<Dependency> points = ofType(field, missing);
            Set<String> asked = points.stream().map(BeanOverrides::nameAskedFor).collect(Collectors.toSet());
            if (!rivals.stream().allMatch(BeanOverrides::goesByType)
                    || !Candidates.of(field, beans).isEmpty()) {
                continue;
            }
            if (rivals.stream().anyMatch(this::isAskedForByName)) {
                names.put(field.name(), field.type().resolvable());
                // Among several candidates, only a name lets Spring choose.
                points.stream()
                        .filter(point -> rivals.size() > 1
                                && points.stream()
                                        .anyMatch(other -> point.isTwinOf(other) && ownerOf(point) == ownerOf(other)))
                        .forEach(point -> names.put(point.name(), field.type().resolvable()));
            } else if (rivals.size() == 1 && asked.size() == 1 && points.get(0).qualifier() != null) {
                names.put(asked.iterator().next(), field.type().resolvable());
            }
        }
        names.keySet().removeIf(beans::isBeanNameInUse);
        return names;
    }

    /** Under its own type or a supertype. */
    private boolean isAskedForByName(Dependency field) {
        return missing.stream()
                .anyMatch(point -> nameAskedFor(point).equals(field.name())
                        && point.type()
                                .resolvable()
                                .isAssignableFrom(field.type().resolvable()));
    }

    private static String nameAskedFor(Dependency point) {
        return Objects.requireNonNullElse(point.qualifier(), point.name());
    }

    private static List<Dependency> ofType(Dependency field, List<Dependency> all) {
        return all.stream().filter(other -> other.type().equals(field.type())).toList();
    }

    private static Class<?> ownerOf(Dependency point) {
        return point.descriptor().getMember().getDeclaringClass();
    }

    private static boolean goesByType(Dependency override) {
        Field field = Objects.requireNonNull(override.descriptor().getField());
        return !override.isQualified()
                && MergedAnnotations.from(field)
                        .get(BeanOverride.class)
                        .getRoot()
                        .getString("name")
                        .isEmpty();
    }
}
