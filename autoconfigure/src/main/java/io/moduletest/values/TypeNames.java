package io.moduletest.values;

import io.moduletest.scope.PackageClaims;
import io.moduletest.settings.yaml.SourceLocation;
import io.moduletest.support.ClassNames;
import io.moduletest.support.NameMatcher;
import io.moduletest.support.ReportText;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.springframework.util.ClassUtils;

/** Finds the types that the YAML names: the application's by their simple names, and any by its qualified name. */
@API(status = API.Status.INTERNAL)
public record TypeNames(Set<String> applicationPackages, ClassLoader loader) {

    private static final List<String> JDK_PACKAGES = List.of(
            "java.lang",
            "java.util",
            "java.io",
            "java.time",
            "java.math",
            "java.net",
            "java.util.concurrent",
            "java.util.function");

    private static final Pattern TOKEN = Pattern.compile("\\[]|[<>,?]|[^<>,?\\[\\s]+|\\S");

    /** For each package, its classes by simple name. Listing them reads no class file. */
    private static final Map<ClassLoader, Map<String, Map<String, List<String>>>> LISTINGS =
            Collections.synchronizedMap(new WeakHashMap<>());

    /** More than one if several classes have the simple name. */
    public List<GenericType> candidates(String text, SourceLocation at) {
        Deque<String> tokens = new ArrayDeque<>();
        TOKEN.matcher(text).results().limit(200).forEach(token -> tokens.add(token.group()));
        List<Class<?>> classes = classes(next(tokens, text, at), at);
        List<GenericType> arguments = arguments(tokens, text, at);
        if (!tokens.isEmpty()) {
            throw malformed(text, at);
        }
        List<GenericType> fitting = classes.stream()
                .filter(raw -> arguments.isEmpty() || raw.getTypeParameters().length == arguments.size())
                .map(raw -> new GenericType(raw, arguments))
                .toList();
        if (fitting.isEmpty()) {
            throw at.error(classes.get(0).getName() + " takes " + classes.get(0).getTypeParameters().length
                    + " type argument(s), not " + arguments.size() + ".");
        }
        return fitting;
    }

    /** The shortest name that means this type alone. */
    public String nameOf(GenericType type) {
        Class<?> raw = type.raw();
        if (raw.isArray()) {
            return nameOf(type.argument(0)) + "[]";
        }
        boolean simple = raw.getPackageName().equals("java.lang")
                || search(raw.getSimpleName(), applicationPackages).equals(List.of(raw));
        return (simple ? raw.getSimpleName() : raw.getName().replace('$', '.'))
                + (type.arguments().isEmpty()
                        ? ""
                        : type.arguments().stream().map(this::nameOf).collect(Collectors.joining(", ", "<", ">")));
    }

    /** The binary names of the project's classes. */
    Stream<String> projectClasses() {
        return Stream.concat(applicationPackages.stream(), Stream.of(""))
                .flatMap(root -> listing(root).values().stream())
                .flatMap(List::stream)
                .distinct();
    }

    public Class<?> single(String name, SourceLocation at) {
        List<Class<?>> classes = classes(name, at);
        if (classes.size() > 1) {
            throw ambiguous(name, classes, at);
        }
        return classes.get(0);
    }

    public boolean isApplications(Class<?> type) {
        return PackageClaims.anyClaims(applicationPackages, type.getName());
    }

    /** The project's named subtypes of a type. Classes load as the stream is read, those beside the type first. */
    Stream<Class<?>> subtypesOf(Class<?> type) {
        return Stream.of(Set.of(type.getPackageName()), applicationPackages, surroundings())
                .flatMap(Set::stream)
                .distinct()
                .flatMap(root -> listing(root).values().stream())
                .flatMap(List::stream)
                .<Class<?>>mapMulti((name, subtypes) -> {
                    Class<?> found = ClassNames.load(name, loader);
                    if (found != null && type.isAssignableFrom(found)) {
                        subtypes.accept(found);
                    }
                });
    }

    public static IllegalStateException ambiguous(String name, List<Class<?>> classes, SourceLocation at) {
        return at.error(ReportText.quote(name) + " is ambiguous. Write one of "
                + classes.stream().map(ClassUtils::getQualifiedName).sorted().collect(Collectors.joining(", ")) + ".");
    }

    private List<GenericType> arguments(Deque<String> tokens, String text, SourceLocation at) {
        List<GenericType> arguments = new ArrayList<>();
        if (!"<".equals(tokens.peek())) {
            return arguments;
        }
        String separator = tokens.remove();
        while (!separator.equals(">")) {
            String name = next(tokens, text, at);
            Class<?> primitive = name.equals("?") ? Object.class : ClassUtils.resolvePrimitiveClassName(name);
            GenericType argument =
                    new GenericType(primitive != null ? primitive : single(name, at), arguments(tokens, text, at));
            for (separator = next(tokens, text, at); separator.equals("[]"); separator = next(tokens, text, at)) {
                argument = argument.array();
            }
            if (!separator.equals(",") && !separator.equals(">")) {
                throw malformed(text, at);
            }
            arguments.add(argument);
        }
        return arguments;
    }

    private static String next(Deque<String> tokens, String text, SourceLocation at) {
        if (tokens.isEmpty()) {
            throw malformed(text, at);
        }
        return tokens.remove();
    }

    private static IllegalStateException malformed(String text, SourceLocation at) {
        return at.error(ReportText.quote(text) + " is not a type. Write one such as Inventory or Store<Order>.");
    }

    private List<Class<?>> classes(String name, SourceLocation at) {
        Class<?> qualified = name.contains(".") ? ClassNames.load(name, loader) : null;
        if (qualified != null) {
            return List.of(qualified);
        }
        List<Class<?>> found = search(name, applicationPackages);
        for (int i = 0; found.isEmpty() && i < JDK_PACKAGES.size(); i++) {
            Class<?> type = ClassNames.load(JDK_PACKAGES.get(i) + "." + name, loader);
            found = type != null && Modifier.isPublic(type.getModifiers()) ? List.of(type) : found;
        }
        found = found.isEmpty() ? search(name, surroundings()) : found;
        if (found.isEmpty()) {
            Set<String> known = new HashSet<>();
            applicationPackages.forEach(root -> known.addAll(listing(root).keySet()));
            String nearest = NameMatcher.nearest(name, known);
            throw at.error("Unknown type " + ReportText.quote(name) + "."
                    + (nearest != null ? " Did you mean '" + nearest + "'?" : ClassNames.suggestion(name, loader)));
        }
        return found;
    }

    /**
     * The file is shared by all tests, and where there is no application class each knows only its own modules'
     * packages. So the project's other classes count too: those in folders, and those in the parents of the packages.
     */
    private Set<String> surroundings() {
        Set<String> packages = new HashSet<>(Set.of(""));
        for (String root : applicationPackages) {
            String parent = ClassUtils.getPackageName(root);
            if (parent.contains(".")) {
                packages.add(parent);
            }
        }
        return packages;
    }

    private List<Class<?>> search(String name, Set<String> packages) {
        String suffix = "." + name.replace('$', '.');
        Set<Class<?>> found = new LinkedHashSet<>();
        for (String root : packages) {
            for (String candidate : listing(root).getOrDefault(ClassNames.simpleName(name), List.of())) {
                Class<?> type = ("." + candidate.replace('$', '.')).endsWith(suffix)
                        ? ClassNames.load(candidate, loader)
                        : null;
                if (type != null && !type.isLocalClass()) {
                    found.add(type);
                }
            }
        }
        return found.stream().sorted(Comparator.comparing(Class::getName)).toList();
    }

    private Map<String, List<String>> listing(String root) {
        return LISTINGS.computeIfAbsent(loader, key -> new ConcurrentHashMap<>())
                .computeIfAbsent(
                        root,
                        key -> ClassNames.under(root, loader).stream()
                                .collect(Collectors.groupingBy(ClassNames::simpleName)));
    }
}
