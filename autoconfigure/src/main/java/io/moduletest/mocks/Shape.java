package io.moduletest.mocks;

import io.moduletest.settings.Location;
import io.moduletest.settings.Names;
import io.moduletest.settings.Node;
import io.moduletest.settings.Node.Mapping;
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
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** The ways in which a class takes its properties. All look-ups go by the relaxed form of a property's name. */
final class Shape {

    private static final Set<String> FACTORIES =
            Set.of("of", "valueOf", "from", "fromString", "parse", "create", "getInstance", "forName", "compile");

    private static final ClassValue<Shape> OF_TYPE = new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
            return new Shape(type);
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

    private Shape(Class<?> type) {
        for (Class<?> owner = type; owner != null && owner != Object.class; owner = owner.getSuperclass()) {
            for (Field field : owner.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic() && field.trySetAccessible()) {
                    fields.putIfAbsent(name(field.getName(), field), field);
                }
            }
        }
        Methods.of(type).distinct().forEach(method -> addAccessor(method, type));
        if (!Modifier.isAbstract(type.getModifiers())) {
            Methods.sorted(type.getDeclaredConstructors()).forEach(this::addCreator);
        }
        for (Method method : Methods.sorted(type.getDeclaredMethods())) {
            if (Modifier.isStatic(method.getModifiers())
                    && type.isAssignableFrom(method.getReturnType())
                    && (FACTORIES.contains(method.getName()) || ApplicationJackson.isCreator(method))) {
                addCreator(method);
            }
        }
    }

    static Shape of(Class<?> type) {
        return OF_TYPE.get(type);
    }

    List<Creator> creators() {
        return creators;
    }

    /** The mapping's entries, with a key such as {@code address.city} put below its first part. */
    List<Node.Entry> entriesOf(Mapping mapping) {
        List<Node.Entry> plain = new ArrayList<>();
        List<Node.Entry> nested = new ArrayList<>();
        for (Node.Entry entry : mapping.entries()) {
            int dot = entry.key().indexOf('.');
            if (dot < 0 || takes(property(entry.key()))) {
                plain.add(entry);
            } else {
                Location at = entry.location();
                Node below =
                        new Mapping(List.of(new Node.Entry(entry.key().substring(dot + 1), entry.value(), at)), at);
                nested.add(new Node.Entry(entry.key().substring(0, dot), below, at));
            }
        }
        for (Node.Entry entry : nested) {
            int index = new Mapping(plain, mapping.location()).indexOf(entry.key());
            if (index >= 0 && plain.get(index).value() instanceof Mapping others) {
                plain.set(
                        index, new Node.Entry(entry.key(), others.overlaid((Mapping) entry.value()), entry.location()));
            } else {
                plain.add(entry);
            }
        }
        return plain;
    }

    /** The property that a written key means. */
    String property(String key) {
        String relaxed = Names.relaxed(key);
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

    boolean takes(String property) {
        return spellings.containsKey(property);
    }

    /** Whether a written key is a property, or at least has a getter. */
    boolean has(String key) {
        return takes(property(key)) || getter(property(key)) != null;
    }

    Collection<String> names() {
        return spellings.values();
    }

    static Misfit unknown(Node.Entry entry, GenericType type, Collection<String> names) {
        return new Misfit(
                entry.location(),
                type + " has no property " + Names.quote(entry.key()) + "." + Names.suggestion(entry.key(), names)
                        + entry.punctuationHint());
    }

    private String name(String name, AnnotatedElement member) {
        String property = Names.relaxed(name);
        spellings.putIfAbsent(property, name);
        for (String alias : ApplicationJackson.namesOf(member)) {
            aliases.putIfAbsent(Names.relaxed(alias), property);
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
                boolean known = type.isInterface() || fields.containsKey(Names.relaxed(bare));
                getters.putIfAbsent(known ? name(bare, method) : Names.relaxed(bare), method);
            }
        }
    }

    private void addCreator(Executable executable) {
        if (executable.isSynthetic() || !executable.trySetAccessible()) {
            return;
        }
        Object declared = ApplicationJackson.attribute(executable, "java.beans.ConstructorProperties", "value");
        List<String> names = new ArrayList<>();
        Parameter[] parameters = executable.getParameters();
        for (int i = 0; i < parameters.length; i++) {
            List<String> inJson = ApplicationJackson.namesOf(parameters[i]);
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
}
