package io.moduletest.mocks;

import io.moduletest.settings.Json;
import io.moduletest.settings.Node;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.MethodInvoker;
import org.springframework.util.ReflectionUtils;

/**
 * Honours the application's Jackson annotations, and hands Jackson 2 or 3 the types that only it can make. All by
 * reflection and with mappers of our own, so that the application needs neither and sees no change.
 */
final class ApplicationJackson {

    private static final String ANNOTATIONS = "com.fasterxml.jackson.annotation.";
    private static final List<String> VERSIONS = List.of("tools.jackson.databind.", "com.fasterxml.jackson.databind.");

    private static final Map<String, Object> MAPPERS = new ConcurrentHashMap<>();

    private static final ClassValue<Optional<String>> VERSION_FOR = new ClassValue<>() {
        @Override
        protected Optional<String> computeValue(Class<?> type) {
            for (String version : VERSIONS) {
                Object using = attribute(type, version + "annotation.JsonDeserialize", "using");
                boolean custom =
                        using instanceof Class<?> named && !named.getName().startsWith(version);
                if (type.getName().startsWith(version) || custom || (using != null && isAbstract(type))) {
                    return Optional.of(version);
                }
            }
            return attribute(type, ANNOTATIONS + "JsonTypeInfo", "use") == null
                    ? Optional.empty()
                    : VERSIONS.stream()
                            .filter(version -> ClassUtils.isPresent(version + "ObjectMapper", type.getClassLoader()))
                            .findFirst();
        }
    };

    private ApplicationJackson() {}

    /** True for Jackson's own trees, and for types with subtype information or a deserializer of their own. */
    static boolean isNeededFor(Class<?> type) {
        return !Scalars.isSimple(type) && VERSION_FOR.get(type).isPresent();
    }

    static Object read(Node node, GenericType type) {
        Object mapper = MAPPERS.computeIfAbsent(VERSION_FOR.get(type.raw()).orElseThrow(), ApplicationJackson::mapper);
        try {
            return call(
                    mapper,
                    "readValue",
                    Json.of(node),
                    call(mapper, "constructType", type.resolvable().getType()));
        } catch (InvocationTargetException ex) {
            String reason = String.valueOf(ex.getTargetException().getMessage());
            throw Misfit.of(
                    node, type, " Jackson says: " + reason.lines().findFirst().orElse(""));
        } catch (ReflectiveOperationException ex) {
            throw new IllegalStateException("Cannot use the application's Jackson", ex);
        }
    }

    /** The key that names the subtype, if the type has one. */
    static @Nullable String typeProperty(Class<?> type) {
        return isNeededFor(type) && attribute(type, ANNOTATIONS + "JsonTypeInfo", "property") instanceof String property
                ? (property.isEmpty() ? "@type" : property)
                : null;
    }

    /** The names that {@code @JsonProperty} and {@code @JsonAlias} give to a member. */
    static List<String> namesOf(AnnotatedElement member) {
        List<String> names = new ArrayList<>();
        if (attribute(member, ANNOTATIONS + "JsonProperty", "value") instanceof String name && !name.isEmpty()) {
            names.add(name);
        }
        if (attribute(member, ANNOTATIONS + "JsonAlias", "value") instanceof String[] aliases) {
            names.addAll(Arrays.asList(aliases));
        }
        return names;
    }

    /** The name of a constant in JSON, if an annotation gives it one. */
    static @Nullable String nameOf(Enum<?> constant) {
        for (Method method : constant.getDeclaringClass().getDeclaredMethods()) {
            if (attribute(method, ANNOTATIONS + "JsonValue", "value") != null && method.trySetAccessible()) {
                return String.valueOf(ReflectionUtils.invokeMethod(method, constant));
            }
        }
        for (Field field : constant.getDeclaringClass().getDeclaredFields()) {
            if (attribute(field, ANNOTATIONS + "JsonValue", "value") != null && field.trySetAccessible()) {
                return String.valueOf(ReflectionUtils.getField(field, constant));
            }
            if (field.getName().equals(constant.name()) && !namesOf(field).isEmpty()) {
                return namesOf(field).get(0);
            }
        }
        return null;
    }

    static boolean isCreator(Executable executable) {
        return attribute(executable, ANNOTATIONS + "JsonCreator", "mode") != null;
    }

    static @Nullable Object attribute(AnnotatedElement element, String annotationType, String name) {
        for (Annotation annotation : element.getAnnotations()) {
            if (annotation.annotationType().getName().equals(annotationType)) {
                return AnnotationUtils.getValue(annotation, name);
            }
        }
        return null;
    }

    private static boolean isAbstract(Class<?> type) {
        return Modifier.isAbstract(type.getModifiers());
    }

    private static Object mapper(String version) {
        try {
            Object builder =
                    load(version + "json.JsonMapper").getMethod("builder").invoke(null);
            call(builder, "findAndAddModules");
            configure(builder, version + "DeserializationFeature", "FAIL_ON_UNKNOWN_PROPERTIES", true);
            configure(builder, version + "DeserializationFeature", "FAIL_ON_NULL_FOR_PRIMITIVES", false);
            configure(builder, version + "DeserializationFeature", "USE_BIG_DECIMAL_FOR_FLOATS", true);
            configure(builder, version + "cfg.JsonNodeFeature", "STRIP_TRAILING_BIGDECIMAL_ZEROES", false);
            return call(builder, "build");
        } catch (ReflectiveOperationException ex) {
            throw new IllegalStateException("Cannot use the application's Jackson", ex);
        }
    }

    private static void configure(Object builder, String type, String feature, boolean on)
            throws ReflectiveOperationException {
        call(builder, "configure", load(type).getField(feature).get(null), on);
    }

    private static Class<?> load(String name) throws ClassNotFoundException {
        return ClassUtils.forName(name, null);
    }

    private static Object call(Object target, String method, Object... arguments) throws ReflectiveOperationException {
        MethodInvoker invoker = new MethodInvoker();
        invoker.setTargetObject(target);
        invoker.setTargetMethod(method);
        invoker.setArguments(arguments);
        invoker.prepare();
        return Objects.requireNonNull(invoker.invoke());
    }
}
