package io.moduletest.setup;

import io.moduletest.beans.TestedApplication;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.TestComponent;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.ComponentScans;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.core.type.classreading.MetadataReaderFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.ResourceUtils;

/**
 * Finds the application class in a package or above it. Unlike Boot's finder it does not descend into sub-packages,
 * so its time does not grow with the application.
 */
@API(status = API.Status.INTERNAL)
public final class ApplicationFinder {

    private final ClassLoader loader;

    private final MetadataReaderFactory metadata;

    private final Map<Search, List<String>> byPackage = new ConcurrentHashMap<>();

    /** A thorough one also finds a class that has only an annotation of the application's own. */
    private record Search(String packageName, boolean thorough) {}

    ApplicationFinder(ClassLoader loader, MetadataReaderFactory metadata) {
        this.loader = loader;
        this.metadata = metadata;
    }

    /**
     * One that spells its annotations out has two of auto-configuration, a scan and a main method. One alone makes a module,
     * and so does any class that a test defines for itself.
     */
    public static boolean isApplication(AnnotationMetadata type) {
        if (type.isAnnotation() || type.isAnnotated(SpringBootConfiguration.class.getName())) {
            return !type.isAnnotation();
        }
        boolean configures = type.isAnnotated(EnableAutoConfiguration.class.getName());
        boolean scans =
                type.isAnnotated(ComponentScan.class.getName()) || type.isAnnotated(ComponentScans.class.getName());
        if ((!configures && !scans) || type.isAnnotated(TestComponent.class.getName())) {
            return false;
        }
        return (configures && scans && !type.hasEnclosingClass())
                || type.getDeclaredMethods().stream()
                        .anyMatch(method -> method.getMethodName().equals("main"));
    }

    TestedApplication applicationOf(ModuleSpec spec, Class<?> testClass) {
        Set<String> ofModules = new LinkedHashSet<>(spec.packages());
        for (Class<?> module : spec.modules()) {
            if ((!TestedApplication.isSpring(module.getName())
                            && !module.getName().startsWith("javax."))
                    || module.getPackageName().startsWith(testClass.getPackageName())) {
                ofModules.add(module.getPackageName());
            }
        }
        List<String> classNames = Stream.of(false, true)
                .flatMap(thorough -> Stream.concat(Stream.of(testClass.getPackageName()), ofModules.stream())
                        .map(name -> new Search(name, thorough)))
                .map(this::find)
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
        Set<String> roots = classNames.isEmpty()
                ? Set.copyOf(ofModules.isEmpty() ? Set.of(testClass.getPackageName()) : ofModules)
                : Set.of(ClassUtils.getPackageName(classNames.get(0)));
        ofModules.addAll(roots);
        return new TestedApplication(classNames, roots, Set.copyOf(ofModules));
    }

    /** The names of the application classes in the nearest package that has any. */
    private List<String> find(Search start) {
        for (String name = start.packageName(); !name.isEmpty(); name = ClassUtils.getPackageName(name)) {
            List<String> found = byPackage.computeIfAbsent(new Search(name, start.thorough()), this::search);
            if (!found.isEmpty()) {
                return found;
            }
        }
        return List.of();
    }

    private List<String> search(Search search) {
        String packageName = search.packageName();
        Set<String> found = new TreeSet<>();
        try {
            for (URL root : Collections.list(loader.getResources(packageName.replace('.', '/') + "/"))) {
                // Packages such as 'com' and 'org' are in most libraries' jars.
                if (ResourceUtils.isFileURL(root) || packageName.contains(".")) {
                    for (Resource file : classFilesIn(root)) {
                        if (mayBeApplication(file, search.thorough())) {
                            AnnotationMetadata type =
                                    metadata.getMetadataReader(file).getAnnotationMetadata();
                            if (isApplication(type)) {
                                found.add(type.getClassName());
                            }
                        }
                    }
                }
            }
        } catch (IOException ex) {
            throw new UncheckedIOException("Cannot search package " + packageName + " for the application class", ex);
        }
        return List.copyOf(found);
    }

    private List<Resource> classFilesIn(URL root) throws IOException {
        if (!ResourceUtils.isFileURL(root)) {
            return List.of(new PathMatchingResourcePatternResolver(loader).getResources(root + "*.class"));
        }
        File[] files = ResourceUtils.getFile(root).listFiles((folder, name) -> name.endsWith(".class"));
        return files == null
                ? List.of()
                : Arrays.stream(files).<Resource>map(FileSystemResource::new).toList();
    }

    // Searching the bytes is much cheaper than parsing them.
    private static boolean mayBeApplication(Resource file, boolean thorough) throws IOException {
        if (String.valueOf(file.getFilename()).contains("$")) {
            return false;
        }
        String bytes = new String(file.getContentAsByteArray(), StandardCharsets.ISO_8859_1);
        return (thorough && bytes.contains("RuntimeVisibleAnnotations"))
                || bytes.contains("/EnableAutoConfiguration;")
                || bytes.contains("/SpringBootApplication;")
                || bytes.contains("/SpringBootConfiguration;")
                || bytes.contains("/SpringApplication");
    }
}
