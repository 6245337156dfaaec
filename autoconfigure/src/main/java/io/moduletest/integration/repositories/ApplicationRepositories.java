package io.moduletest.integration.repositories;

import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.ModuleBean;
import io.moduletest.beans.TestedApplication;
import io.moduletest.scope.PackageClaims;
import io.moduletest.support.ClassFiles;
import io.moduletest.support.ClassNames;
import io.moduletest.support.ClassTraits;
import io.moduletest.values.GenericType;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.asm.ClassReader;
import org.springframework.beans.BeanUtils;
import org.springframework.core.ResolvableType;
import org.springframework.data.repository.NoRepositoryBean;
import org.springframework.data.repository.Repository;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Finds the repositories that a controller uses without injecting them. */
final class ApplicationRepositories {

    private static final Set<String> FROM_REQUEST = Set.of("PathVariable", "RequestParam", "ModelAttribute");

    private static final Map<Set<String>, List<Class<?>>> BY_PACKAGES = new ConcurrentHashMap<>();

    private ApplicationRepositories() {}

    /** Those of the entities in its parameters. Spring Data REST maps a controller of its own by all of them. */
    static List<Class<?>> usedBy(ModuleBean controller, TestedApplication application) {
        Set<Class<?>> entities = Stream.of(ReflectionUtils.getAllDeclaredMethods(controller.type()))
                .flatMap(method -> Stream.of(method.getParameters()))
                .filter(parameter -> Stream.of(parameter.getAnnotations())
                        .anyMatch(annotation -> FROM_REQUEST.contains(
                                annotation.annotationType().getSimpleName())))
                .map(parameter -> DependencyPoint.isCollection(ResolvableType.forType(parameter.getParameterizedType()))
                                || parameter.getType() == Optional.class
                        ? GenericType.OBJECT
                                .member(parameter.getParameterizedType())
                                .argument(0)
                                .raw()
                        : parameter.getType())
                .filter(type -> !BeanUtils.isSimpleProperty(type) && !PackageClaims.isJdk(type.getName()))
                .collect(Collectors.toSet());
        boolean rest = ClassTraits.has(controller.type(), RepositoryMocksIntegration.REST_CONTROLLER);
        if ((entities.isEmpty() && !rest) || !ClassUtils.isPresent(RepositoryMocksIntegration.REPOSITORY, null)) {
            return List.of();
        }
        Set<Class<?>> served = controller.dependencies().stream()
                .map(point -> entityOf(point.type().raw()))
                .collect(Collectors.toCollection(HashSet::new));
        return BY_PACKAGES
                .computeIfAbsent(
                        application.packages(),
                        packages -> find(packages, controller.type().getClassLoader()))
                .stream()
                .filter(repository ->
                        (rest || entities.contains(entityOf(repository))) && !served.contains(entityOf(repository)))
                .toList();
    }

    /** {@code Object} for what is no repository, or leaves its entity open. */
    static Class<?> entityOf(Class<?> repository) {
        return ResolvableType.forClass(repository)
                .as(Repository.class)
                .getGeneric(0)
                .toClass();
    }

    private static List<Class<?>> find(Set<String> packages, ClassLoader loader) {
        return packages.stream()
                .flatMap(root -> ClassNames.under(root, loader).stream())
                .distinct()
                .sorted()
                .filter(name -> {
                    ClassReader reader = ClassFiles.read(name.replace('.', '/'));
                    return reader != null && Modifier.isInterface(reader.getAccess());
                })
                .<Class<?>>map(name -> ClassNames.load(name, loader))
                .filter(type -> type != null
                        && type.getTypeParameters().length == 0
                        && entityOf(type) != Object.class
                        && !type.isAnnotationPresent(NoRepositoryBean.class))
                .toList();
    }
}
