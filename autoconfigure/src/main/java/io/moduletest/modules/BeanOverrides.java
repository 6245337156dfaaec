package io.moduletest.modules;

import io.moduletest.beans.BeanCandidates;
import io.moduletest.beans.DependencyPoint;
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

    private final List<DependencyPoint> fields;
    private final List<DependencyPoint> missing = new ArrayList<>();

    BeanOverrides(List<DependencyPoint> fields) {
        this.fields = fields;
    }

    void addMissing(DependencyPoint point) {
        if (!fields.isEmpty()) {
            missing.add(point);
        }
    }

    /** The beans that have to be defined for the overrides to replace. */
    Map<String, ResolvableType> namesToReplace(DefaultListableBeanFactory beans) {
        Map<String, ResolvableType> names = new LinkedHashMap<>();
        for (DependencyPoint field : fields) {
            List<DependencyPoint> rivals = ofType(field, fields);
            List<DependencyPoint> points = ofType(field, missing);
            Set<String> asked = points.stream().map(BeanOverrides::nameAskedFor).collect(Collectors.toSet());
            if (!rivals.stream().allMatch(BeanOverrides::goesByType)
                    || !BeanCandidates.of(field, beans).isEmpty()) {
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
    private boolean isAskedForByName(DependencyPoint field) {
        return missing.stream()
                .anyMatch(point -> nameAskedFor(point).equals(field.name())
                        && point.type()
                                .resolvable()
                                .isAssignableFrom(field.type().resolvable()));
    }

    private static String nameAskedFor(DependencyPoint point) {
        return Objects.requireNonNullElse(point.qualifier(), point.name());
    }

    private static List<DependencyPoint> ofType(DependencyPoint field, List<DependencyPoint> all) {
        return all.stream().filter(other -> other.type().equals(field.type())).toList();
    }

    private static Class<?> ownerOf(DependencyPoint point) {
        return point.descriptor().getMember().getDeclaringClass();
    }

    private static boolean goesByType(DependencyPoint override) {
        Field field = Objects.requireNonNull(override.descriptor().getField());
        return !override.isQualified()
                && MergedAnnotations.from(field)
                        .get(BeanOverride.class)
                        .getRoot()
                        .getString("name")
                        .isEmpty();
    }
}
