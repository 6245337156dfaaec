package io.moduletest.modules;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.AnnotatedGenericBeanDefinition;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.AnnotationBeanNameGenerator;
import org.springframework.context.annotation.ClassPathBeanDefinitionScanner;
import org.springframework.core.type.classreading.MetadataReader;
import org.springframework.core.type.classreading.MetadataReaderFactory;

/** Registers named classes and scanned packages alike, so that the parser reads them all through {@link ModuleMetadata}. */
final class ModuleScanner extends ClassPathBeanDefinitionScanner {

    private final MetadataReaderFactory metadata;

    private @Nullable MetadataReader named;

    ModuleScanner(BeanDefinitionRegistry registry, ApplicationContext context, MetadataReaderFactory metadata) {
        super(registry, true, context.getEnvironment(), context);
        this.metadata = metadata;
        addIncludeFilter((reader, factory) -> reader == named);
        setBeanNameGenerator((definition, beans) -> {
            String name = AnnotationBeanNameGenerator.INSTANCE.generateBeanName(definition, beans);
            return named != null && beans.isBeanNameInUse(name)
                    ? Objects.requireNonNull(definition.getBeanClassName())
                    : name;
        });
    }

    void registerClass(String className, boolean unconditional) {
        try {
            MetadataReader reader = metadata.getMetadataReader(className);
            named = unconditional ? ModuleMetadata.withoutConditions(reader) : reader;
            doScan(className);
        } catch (IOException ex) {
            throw new UncheckedIOException("Cannot read " + className, ex);
        } finally {
            named = null;
        }
    }

    void registerPackages(Collection<String> packages) {
        if (!packages.isEmpty()) {
            doScan(packages.toArray(String[]::new));
        }
    }

    @Override
    public Set<BeanDefinition> findCandidateComponents(String packageName) {
        MetadataReader reader = named;
        if (reader == null) {
            return super.findCandidateComponents(packageName);
        }
        try {
            return isCandidateComponent(reader)
                    ? Set.of(new AnnotatedGenericBeanDefinition(reader.getAnnotationMetadata()))
                    : Set.of();
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }
}
