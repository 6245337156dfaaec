package io.moduletest.values;

import io.moduletest.settings.yaml.SourceLocation;
import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.settings.yaml.YamlNode.Mapping;
import io.moduletest.support.Integrations;
import io.moduletest.support.NameMatcher;
import io.moduletest.support.ReflectiveAccess;
import io.moduletest.support.ReportText;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** The ways in which a class takes its properties. All look-ups go by the relaxed form of a property's name. */
@API(status = API.Status.INTERNAL)
public final class PropertyModel {

    private static final Set<String> FACTORIES =
            Set.of("of", "valueOf", "from", "fromString", "parse", "create", "getInstance", "forName", "compile");

    private static final ClassValue<PropertyModel> OF_TYPE = new ClassValue<>() {
        @Override
        protected PropertyModel computeValue(Class<?> type) {
            return new PropertyModel(type);
        }
    };

    /** A constructor or a static factory method; the parameters are null if their names were not compiled in. */
    record Creator(Executable executable, @Nullable List<String> parameters) {}

    private final List<Creator> creators = new ArrayList<>();
    private final Map<String, Field> fields = new HashMap<>();
    private final Map<String, List<Method>> setters = new HashMap<>();
    private final Map<String, Method> getters = new HashMap<>();
    private final Map<String, String> aliases = new HashMap<>();
    private final Map<String, String> spellings = new TreeMap<>();

    private PropertyModel(Class<?> type) {
        for (Class<?> owner = type; owner != null && owner != Object.class; owner = owner.getSuperclass()) {
            for (Field field : owner.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic() && field.trySetAccessible()) {
                    fields.putIfAbsent(name(field.getName(), field), field);
                }
            }
        }
        CallableMethods.of(type).distinct().forEach(method -> addAccessor(method, type));
        if (!Modifier.isAbstract(type.getModifiers())) {
            CallableMethods.sorted(type.getDeclaredConstructors()).forEach(this::addCreator);
        }
        for (Method method : CallableMethods.sorted(type.getDeclaredMethods())) {
            if (Modifier.isStatic(method.getModifiers())
                    && type.isAssignableFrom(method.getReturnType())
                    && (FACTORIES.contains(method.getName())
                            || Integrations.any(JsonRules.class, json -> json.isCreator(method)))) {
                addCreator(method);
            }
        }
    }

    public static PropertyModel of(Class<?> type) {
        return OF_TYPE.get(type);
    }

    List<Creator> creators() {
        return creators;
    }

    /** The mapping's entries, with a key such as {@code address.city} put below its first part. */
    List<YamlNode.Entry> entriesOf(Mapping mapping) {
        List<YamlNode.Entry> plain = new ArrayList<>();
        List<YamlNode.Entry> nested = new ArrayList<>();
        for (YamlNode.Entry entry : mapping.entries()) {
            int dot = entry.key().indexOf('.');
            if (dot < 0 || takes(property(entry.key()))) {
                plain.add(entry);
            } else {
                SourceLocation at = entry.location();
                YamlNode below =
                        new Mapping(List.of(new YamlNode.Entry(entry.key().substring(dot + 1), entry.value(), at)), at);
                nested.add(new YamlNode.Entry(entry.key().substring(0, dot), below, at));
            }
        }
        for (YamlNode.Entry entry : nested) {
            int index = new Mapping(plain, mapping.location()).indexOf(entry.key());
            if (index >= 0 && plain.get(index).value() instanceof Mapping others) {
                plain.set(
                        index,
                        new YamlNode.Entry(entry.key(), others.overlaid((Mapping) entry.value()), entry.location()));
            } else {
                plain.add(entry);
            }
        }
        return plain;
    }

    /** The property that a written key means. */
    public String property(String key) {
        String relaxed = NameMatcher.relaxed(key);
        return aliases.getOrDefault(relaxed, relaxed);
    }

    @Nullable
    Field field(String property) {
        return fields.get(property);
    }

    List<Method> setters(String property) {
        return setters.getOrDefault(property, List.of());
    }

    @Nullable
    Method getter(String property) {
        return getters.get(property);
    }

    public boolean takes(String property) {
        return spellings.containsKey(property);
    }

    /** Whether a written key is a property, or at least has a getter. */
    boolean has(String key) {
        return takes(property(key)) || getter(property(key)) != null;
    }

    public Collection<String> names() {
        return spellings.values();
    }

    static ValueMismatch unknown(YamlNode.Entry entry, GenericType type, Collection<String> names) {
        return new ValueMismatch(
                entry.location(),
                type + " has no property " + ReportText.quote(entry.key()) + "."
                        + NameMatcher.suggestion(entry.key(), names) + entry.punctuationHint());
    }

    private String name(String name, AnnotatedElement member) {
        String property = NameMatcher.relaxed(name);
        spellings.putIfAbsent(property, name);
        for (String alias : namesInJson(member)) {
            aliases.putIfAbsent(NameMatcher.relaxed(alias), property);
        }
        return property;
    }

    private void addAccessor(Method method, Class<?> type) {
        String name = method.getName();
        if (method.getParameterCount() == 1 && name.matches("set[A-Z].*") && method.trySetAccessible()) {
            setters.computeIfAbsent(name(StringUtils.uncapitalize(name.substring(3)), method), key -> new ArrayList<>())
                    .add(method);
        } else if (method.getParameterCount() == 0 && method.getReturnType() != void.class) {
            String bare = StringUtils.uncapitalize(name.replaceFirst("^(get|is)(?=[A-Z])", ""));
            if ((!bare.equals(name) || type.isInterface()) && method.trySetAccessible()) {
                boolean known = type.isInterface() || fields.containsKey(NameMatcher.relaxed(bare));
                getters.putIfAbsent(known ? name(bare, method) : NameMatcher.relaxed(bare), method);
            }
        }
    }

    private void addCreator(Executable executable) {
        if (executable.isSynthetic() || !executable.trySetAccessible()) {
            return;
        }
        Object declared = ReflectiveAccess.attribute(executable, "java.beans.ConstructorProperties", "value");
        List<String> names = new ArrayList<>();
        Parameter[] parameters = executable.getParameters();
        for (int i = 0; i < parameters.length; i++) {
            List<String> inJson = namesInJson(parameters[i]);
            if (declared instanceof String[] properties && properties.length == parameters.length) {
                names.add(name(properties[i], parameters[i]));
            } else if (parameters[i].isNamePresent()) {
                names.add(name(parameters[i].getName(), parameters[i]));
            } else if (!inJson.isEmpty()) {
                names.add(
                        takes(property(inJson.get(0))) ? property(inJson.get(0)) : name(inJson.get(0), parameters[i]));
            }
        }
        creators.add(new Creator(executable, names.size() == parameters.length ? names : null));
    }

    private static List<String> namesInJson(AnnotatedElement member) {
        return Integrations.collect(JsonRules.class, json -> json.namesOf(member));
    }
}
