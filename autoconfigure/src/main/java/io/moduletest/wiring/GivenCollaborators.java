package io.moduletest.wiring;

import io.moduletest.ModuleSlice;
import io.moduletest.beans.SetupException;
import io.moduletest.values.GenericType;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.core.CollectionFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** The objects given to {@link ModuleSlice#create}, handed out to the points of the one instance being created. */
@API(status = API.Status.INTERNAL)
public final class GivenCollaborators {

    private final Class<?> type;

    private final List<Object> given;

    private final Map<Integer, Set<GenericType>> usedAs = new HashMap<>();

    public GivenCollaborators(Class<?> type, Object... given) {
        for (int i = 0; i < given.length; i++) {
            if (given[i] == null) {
                throw new SetupException("Collaborator %d for %s is null. Leave it out to get the slice's bean or mock."
                        .formatted(i + 1, type.getSimpleName()));
            }
        }
        this.type = type;
        this.given = List.of(given);
    }

    @Nullable
    Object take(@Nullable String beanName, DependencyDescriptor point) {
        // Creating the instance may create beans of the slice, which must not see the collaborators.
        if ((beanName != null && !beanName.equals(type.getName()))
                || !point.getMember().getDeclaringClass().isAssignableFrom(type)) {
            return null;
        }
        ResolvableType wanted = point.getResolvableType();
        Object direct = next(wanted);
        Class<?> wrapper = wanted.toClass();
        if (direct != null) {
            return direct;
        }
        if (wrapper == List.class || wrapper == Set.class || wrapper == Collection.class) {
            Collection<Object> elements = CollectionFactory.createCollection(wrapper, 4);
            for (Object element = next(wanted.getGeneric()); element != null; element = next(wanted.getGeneric())) {
                elements.add(element);
            }
            return elements.isEmpty() ? null : elements;
        }
        Object wrapped = wrapper == Optional.class || wrapper == ObjectProvider.class || wrapper == ObjectFactory.class
                ? next(wanted.getGeneric())
                : null;
        if (wrapped == null) {
            return null;
        }
        return wrapper == Optional.class
                ? Optional.of(wrapped)
                : new StaticListableBeanFactory(Map.of("given", wrapped)).getBeanProvider(Object.class);
    }

    /** One object may serve as two types, but a second point of the same type is a second collaborator. */
    private @Nullable Object next(ResolvableType wanted) {
        GenericType as = GenericType.of(wanted);
        int chosen = -1;
        for (int i = 0; i < given.size(); i++) {
            Set<GenericType> used = usedAs.getOrDefault(i, Set.of());
            boolean free = used.stream().noneMatch(earlier -> earlier.raw() == as.raw());
            if (free && fits(given.get(i), wanted) && (chosen < 0 || (used.isEmpty() && usedAs.containsKey(chosen)))) {
                chosen = i;
            }
        }
        if (chosen < 0) {
            return null;
        }
        usedAs.computeIfAbsent(chosen, unused -> new HashSet<>()).add(as);
        return given.get(chosen);
    }

    private static boolean fits(Object collaborator, ResolvableType wanted) {
        ResolvableType actual = ResolvableType.forInstance(collaborator).as(wanted.toClass());
        return ClassUtils.isAssignableValue(wanted.toClass(), collaborator)
                && (!wanted.hasGenerics() || actual.hasUnresolvableGenerics() || wanted.isAssignableFrom(actual));
    }

    public void checkAllUsed() {
        for (int i = 0; i < given.size(); i++) {
            if (!usedAs.containsKey(i)) {
                throw new SetupException(
                        "Collaborator %d, a %s, fits no dependency of %s. Remove it, or check its type."
                                .formatted(
                                        i + 1,
                                        ClassUtils.getUserClass(given.get(i)).getSimpleName(),
                                        type.getSimpleName()));
            }
        }
    }
}
