package io.moduletest.modules;

import io.moduletest.setup.ApplicationFinder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.context.TestComponent;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.core.type.classreading.CachingMetadataReaderFactory;
import org.springframework.core.type.classreading.MetadataReaderFactory;
import org.springframework.stereotype.Component;

/** Keeps out of every component scan the application class, the fakes, and what belongs to tests. */
final class ScanFilter {

    private final MetadataReaderFactory readers;

    private final ModuleMetadata metadata;

    private final Set<String> fakes;

    /** The readers share their cache with Spring's scanners, so no class is read twice. */
    ScanFilter(ResourceLoader context, ModuleMetadata metadata, List<Class<?>> fakes) {
        this.readers = new CachingMetadataReaderFactory(context);
        this.metadata = metadata;
        this.fakes = fakes.stream().map(Class::getName).collect(Collectors.toSet());
    }

    Resource[] filter(Resource[] found) throws IOException {
        List<Resource> kept = new ArrayList<>();
        for (Resource resource : found) {
            if (!String.valueOf(resource.getFilename()).endsWith(".class")
                    || keeps(readers.getMetadataReader(resource).getAnnotationMetadata())) {
                kept.add(resource);
            }
        }
        return kept.toArray(Resource[]::new);
    }

    private boolean keeps(AnnotationMetadata type) {
        metadata.noteConditions(type);
        return !type.isAnnotated(Component.class.getName())
                || !(ApplicationFinder.isApplication(type) || belongsToTests(type));
    }

    private boolean belongsToTests(AnnotationMetadata type) {
        if (fakes.contains(type.getClassName())
                || type.isAnnotated(TestComponent.class.getName())
                || type.isAnnotated(ExtendWith.class.getName())
                || type.hasAnnotatedMethods("org.junit.platform.commons.annotation.Testable")
                || type.hasAnnotatedMethods("org.junit.Test")) {
            return true;
        }
        String enclosing = type.getEnclosingClassName();
        try {
            return enclosing != null
                    && belongsToTests(readers.getMetadataReader(enclosing).getAnnotationMetadata());
        } catch (IOException ex) {
            // A shaded or stripped jar may lack the enclosing class; that is no test.
            return false;
        }
    }
}
