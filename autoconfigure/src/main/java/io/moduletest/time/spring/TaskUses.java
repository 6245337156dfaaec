package io.moduletest.time.spring;

import io.moduletest.scope.PackageClaims;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Whether a bean's class has {@code @Async} or {@code @Scheduled} anywhere. It is worked out once for each class. */
record TaskUses(boolean async, boolean scheduled) {

    private static final ClassValue<TaskUses> KNOWN = new ClassValue<>() {
        @Override
        protected TaskUses computeValue(Class<?> type) {
            return new TaskUses(carries(type, Async.class), carries(type, Scheduled.class));
        }
    };

    static TaskUses of(Class<?> type) {
        return KNOWN.get(ClassUtils.getUserClass(type));
    }

    private static boolean carries(Class<?> type, Class<? extends Annotation> annotation) {
        String name = type.getName();
        if ((PackageClaims.isJdk(name) && !Proxy.isProxyClass(type)) || isFramework(name)) {
            return false;
        }
        if (AnnotatedElementUtils.hasAnnotation(type, annotation)) {
            return true;
        }
        for (Class<?> owner = type; owner != null && owner != Object.class; owner = owner.getSuperclass()) {
            if (declares(owner, annotation)) {
                return true;
            }
        }
        return false;
    }

    private static boolean declares(Class<?> owner, Class<? extends Annotation> annotation) {
        for (Method method : ReflectionUtils.getDeclaredMethods(owner)) {
            if (method.getDeclaredAnnotations().length > 0
                    && MergedAnnotations.from(method).isPresent(annotation)) {
                return true;
            }
        }
        for (Class<?> implemented : owner.getInterfaces()) {
            if (!PackageClaims.isJdk(implemented.getName()) && declares(implemented, annotation)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isFramework(String name) {
        return name.startsWith("org.springframework.context.")
                || name.startsWith("org.springframework.beans.")
                || name.startsWith("org.springframework.web.")
                || name.startsWith("org.springframework.boot.");
    }
}
