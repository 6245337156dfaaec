package io.moduletest.wiring;

import io.moduletest.Missing;
import io.moduletest.beans.DependencyPoint;
import java.util.List;
import org.apiguardian.api.API;
import org.springframework.core.ResolvableType;

/**
 * What a point gets that Spring finds no bean for.
 *
 * @param name the mock's bean name, or the bean that stands in
 * @param type the class of what stands in
 * @param needs the points that ask for it
 */
@API(status = API.Status.INTERNAL)
public record StandIn(MockKey key, Kind kind, String name, Class<?> type, List<DependencyPoint> needs) {

    public enum Kind {
        MOCK,
        /** A bean of a class listed in {@code fakes}. */
        FAKE,
        /** A real bean that Spring does not offer here, because of its declared type or the point's qualifier. */
        BEAN,
        /** A new piece of infrastructure. */
        SUPPLIED,
        /** Nothing, because of {@link Missing#FAIL}. */
        FORBIDDEN,
        /** Nothing, because the type cannot be mocked. */
        UNMOCKABLE,
        /** Nothing, because several fakes fit. */
        AMBIGUOUS;

        boolean isRefusal() {
            return compareTo(FORBIDDEN) >= 0;
        }
    }

    /** The name under which it is injected, unless it is shared between points with different names. */
    String[] pointNames() {
        String[] names = needs.stream().map(DependencyPoint::name).distinct().toArray(String[]::new);
        return names.length == 1 ? names : new String[0];
    }

    /** Whether it may also go to a point that has no stand-in of its own: an optional one, a collection or the test's. */
    boolean fits(DependencyPoint dependency) {
        ResolvableType wanted = dependency.descriptor().getResolvableType();
        boolean raw = key.type().arguments().isEmpty() && key.type().raw().getTypeParameters().length > 0;
        boolean typeFits = dependency.type().raw().isAssignableFrom(type)
                && (raw
                        || dependency.type().arguments().isEmpty()
                        || wanted.isAssignableFrom(key.type().resolvable())
                        || wanted.isAssignableFrom(type));
        String qualifier = dependency.qualifier();
        return typeFits
                && (kind == Kind.MOCK || kind == Kind.FAKE)
                && (qualifier == null || qualifier.equals(key.name()) || qualifier.equals(name))
                && key.qualifiers().containsAll(dependency.qualifiers());
    }
}
