package io.moduletest.beans;

import io.moduletest.support.Integrations;
import io.moduletest.values.GenericType;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.InjectionPoint;
import org.springframework.beans.factory.ObjectFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.annotation.QualifierAnnotationAutowireCandidateResolver;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.MethodParameter;
import org.springframework.core.ParameterNameDiscoverer;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/**
 * An injection point, with {@code Optional}, providers and collections taken off its type.
 *
 * @param descriptor Spring's view of the point, nested to {@code type}
 * @param qualifier the bean name that the point asks for outright
 * @param qualifiers its custom qualifier annotations
 * @param name the name of the field, parameter or property
 * @param byName whether it is a {@code @Resource}, which takes a bean of its name before it looks at types
 */
@API(status = API.Status.INTERNAL)
public record DependencyPoint(
        DependencyDescriptor descriptor,
        GenericType type,
        Need need,
        @Nullable String qualifier,
        Set<Annotation> qualifiers,
        String name,
        boolean byName) {

    public enum Need {
        REQUIRED,
        OPTIONAL,
        COLLECTION
    }

    private static final QualifierAnnotationAutowireCandidateResolver RESOLVER =
            new QualifierAnnotationAutowireCandidateResolver();

    private static final ParameterNameDiscoverer NAMES = new DefaultParameterNameDiscoverer();

    /** See {@link InjectionRules#injectingAnnotations}. */
    static final Map<String, String> OF_LIBRARIES =
            Integrations.collect(
                            InjectionRules.class,
                            library -> library.injectingAnnotations().entrySet())
                    .stream()
                    .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));

    public static DependencyPoint of(DependencyDescriptor point) {
        DependencyDescriptor descriptor = point;
        Need need = isRequired(point) ? Need.REQUIRED : Need.OPTIONAL;
        while (need != Need.COLLECTION) {
            Class<?> type = descriptor.getResolvableType().toClass();
            if (isCollection(descriptor.getResolvableType())) {
                need = Need.COLLECTION;
            } else if (type == Optional.class || type == ObjectProvider.class) {
                need = Need.OPTIONAL;
            } else if (type != ObjectFactory.class && !type.getName().equals("jakarta.inject.Provider")) {
                break;
            }
            descriptor = new DependencyDescriptor(descriptor);
            descriptor.increaseNestingLevel();
        }
        return of(descriptor, need);
    }

    /** For a descriptor that Spring has already nested to the type of one bean. */
    public static DependencyPoint of(DependencyDescriptor descriptor, Need need) {
        String qualifier = null;
        Set<Annotation> qualifiers = new HashSet<>();
        boolean byName = false;
        for (Annotation annotation : annotationsOf(descriptor)) {
            String kind = annotation.annotationType().getName();
            String given = "";
            if (annotation instanceof Qualifier || kind.equals("jakarta.inject.Named")) {
                given = String.valueOf(AnnotationUtils.getValue(annotation));
            } else if (kind.equals("jakarta.annotation.Resource")) {
                byName = true;
                given = String.valueOf(AnnotationUtils.getValue(annotation, "name"));
            } else if (OF_LIBRARIES.containsKey(kind)) {
                given = String.valueOf(AnnotationUtils.getValue(annotation, OF_LIBRARIES.get(kind)));
            } else if (isQualifier(annotation.annotationType())) {
                qualifiers.add(annotation);
            }
            qualifier = given.isEmpty() ? qualifier : given;
        }
        return new DependencyPoint(
                descriptor,
                GenericType.of(descriptor.getResolvableType()),
                need,
                qualifier,
                Set.copyOf(qualifiers),
                nameOf(descriptor),
                byName);
    }

    public static boolean isCollection(ResolvableType type) {
        Class<?> raw = type.toClass();
        return raw == List.class
                || raw == Set.class
                || raw == Collection.class
                || (raw == Map.class && type.resolveGeneric(0) == String.class)
                || (raw.isArray() && !raw.componentType().isPrimitive());
    }

    public static boolean isLazy(DependencyDescriptor descriptor) {
        return annotationsOf(descriptor).stream().anyMatch(Lazy.class::isInstance)
                || (descriptor.getMember() instanceof Constructor<?> constructor
                        && constructor.isAnnotationPresent(Lazy.class));
    }

    static boolean isValue(DependencyDescriptor descriptor) {
        return RESOLVER.getSuggestedValue(descriptor) != null;
    }

    public static boolean isRequired(DependencyDescriptor descriptor) {
        // Spring tries such constructors one after another, and takes the longest that it can satisfy.
        if (descriptor.getMember() instanceof Constructor<?> constructor
                && constructor.getDeclaringClass().getDeclaredConstructors().length > 1) {
            Autowired autowired = constructor.getAnnotation(Autowired.class);
            if (autowired != null && !autowired.required()) {
                return false;
            }
        }
        return RESOLVER.isRequired(descriptor);
    }

    public static String nameOf(DependencyDescriptor descriptor) {
        MethodParameter parameter = descriptor.getMethodParameter();
        if (parameter == null) {
            return descriptor.getMember().getName();
        }
        String member = descriptor.getMember().getName();
        if (member.startsWith("set")
                && Arrays.stream(parameter.getMethodAnnotations())
                        .anyMatch(annotation ->
                                annotation.annotationType().getName().equals("jakarta.annotation.Resource"))) {
            return StringUtils.uncapitalizeAsProperty(member.substring(3));
        }
        descriptor.initParameterNameDiscovery(NAMES);
        String name = parameter.getParameterName();
        return name != null ? name : "arg" + parameter.getParameterIndex();
    }

    private static List<Annotation> annotationsOf(DependencyDescriptor descriptor) {
        List<Annotation> annotations = new ArrayList<>();
        if (descriptor.getMember() instanceof Method setter && setter.getReturnType() == void.class) {
            Collections.addAll(annotations, setter.getAnnotations());
        }
        Collections.addAll(annotations, descriptor.getAnnotations());
        return annotations;
    }

    private static boolean isQualifier(Class<? extends Annotation> type) {
        return Arrays.stream(type.getAnnotations())
                .anyMatch(meta -> meta instanceof Qualifier
                        || meta.annotationType().getName().equals("jakarta.inject.Qualifier"));
    }

    public boolean isQualified() {
        return qualifier != null || !qualifiers.isEmpty();
    }

    /** Whether the same bean asks for this type under another name too. */
    public boolean isTwinOf(DependencyPoint other) {
        return need == Need.REQUIRED
                && other.need == Need.REQUIRED
                && !isQualified()
                && !other.isQualified()
                && type.equals(other.type)
                && !name.equals(other.name)
                && hasVariableType() == other.hasVariableType();
    }

    /** A base class's {@code M baseMapper} is named for all its subclasses, so the name chooses no bean. */
    private boolean hasVariableType() {
        Field field = descriptor.getField();
        MethodParameter parameter = descriptor.getMethodParameter();
        return (field != null
                        ? field.getGenericType()
                        : Objects.requireNonNull(parameter).getGenericParameterType())
                instanceof TypeVariable;
    }

    /** As in "InvoiceService, constructor parameter 'taxes'". */
    public String place() {
        return placeOf(descriptor);
    }

    public static String placeOf(InjectionPoint point) {
        Member member = point.getMember();
        String owner = ClassUtils.getUserClass(member.getDeclaringClass()).getSimpleName();
        MethodParameter parameter = point.getMethodParameter();
        if (parameter == null) {
            return "%s, field '%s'".formatted(owner, member.getName());
        }
        String name = parameter.getParameter().getName();
        return member instanceof Constructor
                ? "%s, constructor parameter '%s'".formatted(owner, name)
                : "%s.%s(), parameter '%s'".formatted(owner, member.getName(), name);
    }

    /** As in "@Qualifier("outlet") Store&lt;Order&gt;". */
    public String wanted() {
        StringBuilder text = new StringBuilder(qualifier == null ? "" : "@Qualifier(\"" + qualifier + "\") ");
        qualifiers.forEach(annotation -> text.append('@')
                .append(annotation.annotationType().getSimpleName())
                .append(' '));
        return text + type.toString();
    }
}
