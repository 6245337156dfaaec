package io.moduletest.modules;

import io.moduletest.beans.BeanCandidates;
import io.moduletest.beans.BeanMethodCode;
import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.ModuleBean;
import io.moduletest.beans.TestedApplication;
import io.moduletest.setup.SliceSetup;
import io.moduletest.support.ClassNames;
import io.moduletest.support.Integrations;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.core.type.MethodMetadata;
import org.springframework.stereotype.Component;

/**
 * The modules' definitions, as {@link CompletionRules} may add to them. A named interface is rarely complete alone: what
 * makes and configures its bean stands in classes of the application that the test does not name, and is taken from
 * there one bean at a time.
 */
@API(status = API.Status.INTERNAL)
public final class ParsedModules {

    private final SliceSetup setup;
    private final GenericApplicationContext context;
    private final ModuleMetadata metadata;
    private final List<BeanImporter> importers = new ArrayList<>();
    private final Set<Class<?>> lookUps = new LinkedHashSet<>();

    ParsedModules(SliceSetup setup, GenericApplicationContext context, ModuleMetadata metadata) {
        this.setup = setup;
        this.context = context;
        this.metadata = metadata;
    }

    /** Returns the types that libraries will look up. */
    Set<Class<?>> complete() {
        Integrations.of(CompletionRules.class).forEach(library -> library.complete(this));
        return lookUps;
    }

    void restoreProxies() {
        importers.forEach(BeanImporter::restoreProxies);
    }

    public SliceSetup setup() {
        return setup;
    }

    public GenericApplicationContext context() {
        return context;
    }

    public boolean lacks(Class<?> type) {
        return context.getBeanFactory().getBeanNamesForType(type, true, false).length == 0;
    }

    /** Has a bean defined for a type that is looked up: a mock, unless the slice has something better. */
    public void lookUp(Class<?> type) {
        lookUps.add(type);
    }

    /** The application's classes and components, and the components that are nested beside a named interface. */
    public List<AnnotationMetadata> applicationClasses(Class<?> named) {
        Set<String> names = new LinkedHashSet<>(
                setup.test().shared(setup.environment(), Scan.class, this::scan).names());
        Class<?> outer = named.getEnclosingClass();
        for (Class<?> sibling : outer == null ? new Class<?>[0] : outer.getDeclaredClasses()) {
            // No scan finds those in a test, of which only the ones that mention the interface can be meant.
            if (MergedAnnotations.from(sibling).isPresent(Component.class) && mentions(sibling, named)) {
                names.add(sibling.getName());
            }
        }
        return names.stream().map(this::read).toList();
    }

    private static boolean mentions(Class<?> type, Class<?> named) {
        return BeanMethodCode.allIn(type).stream().anyMatch(method -> method.getReturnType() == named)
                || MergedAnnotations.from(type).stream()
                        .flatMap(annotation -> annotation.asMap().values().stream())
                        .anyMatch(value -> value instanceof Class<?>[] listed
                                && List.of(listed).contains(named));
    }

    private Scan scan() {
        TestedApplication application = setup.test().application();
        ClassPathScanningCandidateComponentProvider scanner =
                new ClassPathScanningCandidateComponentProvider(true, context.getEnvironment());
        scanner.setResourceLoader(context);
        Set<String> names = new LinkedHashSet<>(application.classNames());
        for (String root : application.roots()) {
            scanner.findCandidateComponents(root)
                    .forEach(found -> names.add(Objects.requireNonNull(found.getBeanClassName())));
        }
        return new Scan(List.copyOf(names));
    }

    private AnnotationMetadata read(String className) {
        try {
            return setup.test().metadata().getMetadataReader(className).getAnnotationMetadata();
        } catch (IOException ex) {
            throw new UncheckedIOException("Cannot read " + className, ex);
        }
    }

    /**
     * Takes the application's beans of some types into the slice.
     *
     * @param named the interface for whose sake they are taken
     * @param along the types of the beans that come too, where one that is taken needs them
     */
    public void adopt(Class<?> named, Predicate<Class<?>> wanted, Predicate<Class<?>> along) {
        List<AnnotationMetadata> classes = applicationClasses(named);
        if (classes.stream().noneMatch(type -> defines(type, wanted))) {
            return;
        }
        List<String> sources = classes.stream()
                .filter(type -> defines(type, wanted.or(along)))
                .map(AnnotationMetadata::getClassName)
                .toList();
        BeanImporter importer = new BeanImporter(
                new BeanCatalog(setup.test(), context, sources, Set.of()),
                context.getDefaultListableBeanFactory(),
                metadata,
                false);
        importers.add(importer);
        for (String name : importer.catalog().beansOf(Object.class)) {
            Class<?> type = importer.catalog().type(name);
            if (type != null && wanted.test(type) && !ScopedProxyUtils.isScopedTarget(name)) {
                adopt(importer, name, along);
            }
        }
    }

    private void adopt(BeanImporter importer, String name, Predicate<Class<?>> along) {
        DefaultListableBeanFactory beans = context.getDefaultListableBeanFactory();
        ModuleBean bean =
                ModuleBean.of(importer.adopt(name), beans, setup.test().application());
        for (DependencyPoint point : bean == null ? List.<DependencyPoint>of() : bean.dependencies()) {
            if (along.test(point.type().raw())) {
                BeanCatalog catalog = importer.catalog();
                List<String> defined = BeanCandidates.of(point, beans);
                for (String needed : catalog.narrow(catalog.candidates(point), point)) {
                    // A module's own bean wins, but one that was taken for another client does not.
                    if (!defined.contains(needed) && defined.stream().allMatch(this::isAdopted)) {
                        adopt(importer, needed, along);
                    }
                }
            }
        }
    }

    private boolean isAdopted(String name) {
        return importers.stream().anyMatch(importer -> importer.hasAdded(name));
    }

    private boolean defines(AnnotationMetadata type, Predicate<Class<?>> wanted) {
        return Stream.concat(
                        Stream.of(type.getClassName()),
                        type.getAnnotatedMethods(Bean.class.getName()).stream().map(MethodMetadata::getReturnTypeName))
                .map(name -> ClassNames.load(name, setup.test().loader()))
                .anyMatch(defined -> defined != null && wanted.test(defined));
    }

    private record Scan(List<String> names) {}
}
