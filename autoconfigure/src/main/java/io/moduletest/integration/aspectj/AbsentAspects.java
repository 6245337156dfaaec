package io.moduletest.integration.aspectj;

import io.moduletest.beans.TestedApplication;
import io.moduletest.modules.ModuleRules;
import io.moduletest.support.ClassFiles;
import io.moduletest.support.ClassNames;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.AnnotationVisitor;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.util.ClassUtils;

/** Finds the annotations that an aspect of the application acts on, where that aspect is outside the slice. */
final class AbsentAspects implements ModuleRules {

    private static final String ASPECT = "org.aspectj.lang.annotation.Aspect";

    private static final Pattern IN_POINTCUT = Pattern.compile("@(?:(?:annotation|within|target)\\(\\s*)?([\\w.$]+)");

    private static final Map<Set<String>, List<Class<?>>> BY_PACKAGES = new ConcurrentHashMap<>();

    @Override
    @API(status = API.Status.INTERNAL)
    public Map<String, String> idleAnnotations(DefaultListableBeanFactory beans, TestedApplication application) {
        ClassLoader loader = Objects.requireNonNull(beans.getBeanClassLoader());
        Map<String, String> idle = new HashMap<>();
        if (ClassUtils.isPresent(ASPECT, loader)) {
            for (Class<?> aspect :
                    BY_PACKAGES.computeIfAbsent(application.packages(), packages -> find(packages, loader))) {
                if (ModuleRules.lacks(aspect.getName(), beans)) {
                    annotationsOf(aspect)
                            .forEach(annotation -> idle.put(
                                    annotation.getName(),
                                    "its aspect is outside the slice. Add " + aspect.getSimpleName()
                                            + ".class to @ModuleTest"));
                }
            }
        }
        return idle;
    }

    private static List<Class<?>> find(Set<String> packages, ClassLoader loader) {
        return packages.stream()
                .flatMap(root -> ClassNames.under(root, loader).stream())
                .distinct()
                .filter(AbsentAspects::isAspect)
                .<Class<?>>map(name -> ClassNames.load(name, loader))
                .filter(Objects::nonNull)
                .toList();
    }

    private static boolean isAspect(String className) {
        ClassReader reader = ClassFiles.read(className.replace('.', '/'));
        Set<String> annotations = new HashSet<>();
        if (reader != null) {
            reader.accept(
                    new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
                        @Override
                        public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
                            annotations.add(Type.getType(descriptor).getClassName());
                            return null;
                        }
                    },
                    ClassReader.SKIP_CODE);
        }
        return annotations.contains(ASPECT);
    }

    /** Those that its advice takes as parameters, and those that its pointcuts name. */
    private static Stream<Class<?>> annotationsOf(Class<?> aspect) {
        return Stream.of(aspect.getDeclaredMethods())
                .flatMap(method -> Stream.<Class<?>>concat(
                        Stream.of(method.getParameterTypes()),
                        Stream.of(method.getAnnotations())
                                .flatMap(advice -> AnnotationUtils.getAnnotationAttributes(advice).values().stream())
                                .flatMap(pointcut -> IN_POINTCUT
                                        .matcher(String.valueOf(pointcut))
                                        .results())
                                .map(match -> match.group(1).contains(".")
                                        ? match.group(1)
                                        : aspect.getPackageName() + "." + match.group(1))
                                .map(name -> ClassNames.load(name, aspect.getClassLoader()))))
                .filter(type -> type != null && type.isAnnotation());
    }
}
