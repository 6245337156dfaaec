package io.moduletest.wiring;

import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.ModuleBean;
import io.moduletest.values.GenericType;
import java.lang.annotation.Annotation;
import java.util.Collection;
import java.util.Comparator;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.util.ObjectUtils;

/**
 * What tells one mock from another.
 *
 * @param name the qualifier's value, or the point's name where one bean asks for the type under several
 */
@API(status = API.Status.INTERNAL)
public record MockKey(GenericType type, @Nullable String name, Set<Annotation> qualifiers) {

    /** An order that does not depend on the order of the beans. */
    static final Comparator<MockKey> ORDER = Comparator.<MockKey, Boolean>comparing(key -> key.name == null)
            .thenComparing(key -> key.qualifiers.size())
            .thenComparing(key -> key.type.toString())
            .thenComparing(key -> key.type.resolvable().toString())
            .thenComparing(key -> String.valueOf(key.name))
            .thenComparing(MockKey::qualifierText);

    static MockKey unnamed(DependencyPoint dependency) {
        return new MockKey(dependency.type(), dependency.qualifier(), dependency.qualifiers());
    }

    static MockKey named(DependencyPoint dependency) {
        return new MockKey(
                dependency.type(),
                Objects.requireNonNullElse(dependency.qualifier(), dependency.name()),
                dependency.qualifiers());
    }

    /** The bean name, unless it is taken. */
    String preferredName() {
        if (name != null) {
            return name;
        }
        String arguments = type.toString().substring(type.raw().getSimpleName().length());
        return ModuleBean.defaultName(type.raw()) + arguments + qualifierText();
    }

    private String qualifierText() {
        return qualifiers.stream()
                .map(qualifier -> {
                    Collection<?> values =
                            AnnotationUtils.getAnnotationAttributes(qualifier).values();
                    String text = values.stream()
                            .map(ObjectUtils::nullSafeToString)
                            .collect(Collectors.joining(", ", "(", ")"));
                    return "@" + qualifier.annotationType().getSimpleName() + (values.isEmpty() ? "" : text);
                })
                .sorted()
                .collect(Collectors.joining());
    }
}
