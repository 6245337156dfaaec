package io.moduletest.modules;

import io.moduletest.scope.PackageClaims;
import io.moduletest.setup.ApplicationFinder;
import java.io.IOException;
import java.lang.annotation.Annotation;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurationImportSelector;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.ComponentScans;
import org.springframework.context.annotation.Conditional;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.core.type.ClassMetadata;
import org.springframework.core.type.classreading.MetadataReader;
import org.springframework.core.type.classreading.MetadataReaderFactory;
import org.springframework.util.ClassUtils;

/**
 * Shows Spring's configuration parser the classes as the slice wants them seen: the application class without its
 * scans, and a hidden class without anything that would load other beans.
 */
final class ModuleMetadata implements MetadataReaderFactory {

    private final MetadataReaderFactory actual;

    private final boolean scansApplication;

    private final Set<String> hidden = new HashSet<>();

    private boolean customConditions;

    /** The application class never brings its auto-configuration, and its component scans only if asked to. */
    ModuleMetadata(MetadataReaderFactory actual, boolean scansApplication) {
        this.actual = actual;
        this.scansApplication = scansApplication;
        if (scansApplication) {
            // The annotation that brings the scan brings this too.
            hide(AutoConfigurationImportSelector.class.getName());
        }
    }

    void hide(String className) {
        hidden.add(className);
    }

    /** Whether a class had a condition that is not Spring's own, and that may therefore read anything. */
    boolean sawCustomConditions() {
        return customConditions;
    }

    void noteConditions(AnnotationMetadata type) {
        if (!customConditions
                && !PackageClaims.isThisLibrary(type.getClassName())
                && !type.getClassName().startsWith("org.springframework.boot.")) {
            customConditions = hasCustomCondition(type)
                    || type.getAnnotatedMethods(Conditional.class.getName()).stream()
                            .anyMatch(ModuleMetadata::hasCustomCondition);
        }
    }

    private static boolean hasCustomCondition(AnnotatedTypeMetadata element) {
        return element.getAnnotations().stream(Conditional.class)
                .flatMap(conditional -> Arrays.stream(conditional.getStringArray("value")))
                .anyMatch(name -> !name.startsWith("org.springframework.") || name.endsWith("OnExpressionCondition"));
    }

    // Spring 6 does not have this method.
    @Override
    public ResourceLoader getResourceLoader() {
        return actual.getResourceLoader();
    }

    @Override
    public MetadataReader getMetadataReader(String className) throws IOException {
        return filtered(actual.getMetadataReader(className));
    }

    @Override
    public MetadataReader getMetadataReader(Resource resource) throws IOException {
        return filtered(actual.getMetadataReader(resource));
    }

    private MetadataReader filtered(MetadataReader reader) {
        AnnotationMetadata type = reader.getAnnotationMetadata();
        noteConditions(type);
        if (hidden.contains(type.getClassName())) {
            return new Reader(reader.getResource(), view(type, MergedAnnotations.of(List.of()), true));
        }
        if (ApplicationFinder.isApplication(type)) {
            return new Reader(reader.getResource(), view(type, applicationAnnotations(type), false));
        }
        return reader;
    }

    private MergedAnnotations applicationAnnotations(AnnotationMetadata type) {
        List<MergedAnnotation<?>> kept = new ArrayList<>();
        for (MergedAnnotation<Annotation> annotation : type.getAnnotations()) {
            if (annotation.isDirectlyPresent()
                    && (!isScan(annotation) || (scansApplication && isComponentScan(annotation.getType())))) {
                kept.add(annotation);
            }
        }
        if (kept.stream().noneMatch(annotation -> annotation.getType() == SpringBootConfiguration.class)) {
            // The stereotype may have gone with a scan, and the parser looks into the nested classes of components
            // only.
            kept.add(MergedAnnotation.of(SpringBootConfiguration.class));
        }
        return MergedAnnotations.of(kept);
    }

    /** Besides component scans and auto-configuration, the scans for repositories, entities, clients, mappers and properties. */
    private static boolean isScan(MergedAnnotation<?> annotation) {
        return isComponentScan(annotation.getType())
                || annotation.getType() == EnableAutoConfiguration.class
                || MergedAnnotations.from(annotation.getType()).isPresent(EnableAutoConfiguration.class)
                || ClassUtils.hasMethod(annotation.getType(), "basePackages");
    }

    private static boolean isComponentScan(Class<?> type) {
        return type == ComponentScan.class
                || type == ComponentScans.class
                || MergedAnnotations.from(type).isPresent(ComponentScan.class);
    }

    /** The class with all its annotations, but for Spring's first question about its conditions. */
    static MetadataReader withoutConditions(MetadataReader reader) {
        AnnotationMetadata type = reader.getAnnotationMetadata();
        return new Reader(
                reader.getResource(),
                proxy((proxy, method, arguments) ->
                        method.getName().equals("isAnnotated") && arguments[0].equals(Conditional.class.getName())
                                ? false
                                : method.invoke(type, arguments)));
    }

    private static AnnotationMetadata view(AnnotationMetadata type, MergedAnnotations annotations, boolean empty) {
        InvocationHandler handler = (proxy, method, arguments) -> {
            if (method.getName().equals("getAnnotations")) {
                return annotations;
            }
            if (method.isDefault()) {
                return InvocationHandler.invokeDefault(proxy, method, arguments);
            }
            return switch (empty ? method.getName() : "") {
                case "getAnnotatedMethods", "getDeclaredMethods" -> Set.of();
                case "getMemberClassNames", "getInterfaceNames" -> new String[0];
                case "getSuperClassName" -> Object.class.getName();
                default -> method.invoke(type, arguments);
            };
        };
        return proxy(handler);
    }

    // A proxy, because the interface has other abstract methods in each generation of Spring.
    private static AnnotationMetadata proxy(InvocationHandler handler) {
        return (AnnotationMetadata) Proxy.newProxyInstance(
                AnnotationMetadata.class.getClassLoader(), new Class<?>[] {AnnotationMetadata.class}, handler);
    }

    private record Reader(Resource getResource, AnnotationMetadata getAnnotationMetadata) implements MetadataReader {

        @Override
        public ClassMetadata getClassMetadata() {
            return getAnnotationMetadata;
        }
    }
}
