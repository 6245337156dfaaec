package io.moduletest.beans;

import io.moduletest.beans.MethodBody.Call;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** What the body of a method that makes a bean shows, and its signature does not. */
@API(status = API.Status.INTERNAL)
public record BeanMethodCode(Method method) {

    /** The {@code @Bean} methods of a class, inherited ones included, by name. */
    public static List<Method> allIn(Class<?> type) {
        return Arrays.stream(ReflectionUtils.getUniqueDeclaredMethods(type, ReflectionUtils.USER_DECLARED_METHODS))
                .filter(method -> method.isAnnotationPresent(Bean.class))
                .sorted(Comparator.comparing(Method::getName))
                .toList();
    }

    /** The class that it constructs, if that is one subtype of its declared type. */
    @Nullable
    Class<?> result() {
        MethodBody body = MethodBody.of(method.getDeclaringClass(), Call.to(method));
        return body == null || body.returnedNew().size() != 1
                ? null
                : subtype(body.returnedNew().iterator().next());
    }

    /** The application's subtypes of its declared type that it may return: from any branch, factory or builder. */
    List<Class<?>> possibleResults(TestedApplication application) {
        Class<?> declared = method.getReturnType();
        if (Modifier.isFinal(declared.getModifiers())) {
            return List.of();
        }
        return calls(call -> call.yields().equals(declared.getName()) && application.contains(call.className()))
                .stream()
                .map(Call::yields)
                .filter(application::contains)
                .distinct()
                .sorted()
                .<Class<?>>mapMulti((name, results) -> {
                    Class<?> type = subtype(name);
                    if (type != null) {
                        results.accept(type);
                    }
                })
                .toList();
    }

    /** The names of the {@code @Bean} methods of its class that it calls. */
    public Set<String> calledBeanMethods() {
        Set<Call> called = calls(call -> false);
        called.retainAll(beanMethods());
        return called.stream().map(Call::name).collect(Collectors.toSet());
    }

    /** Its calls, with those of the helpers in its own class and of the methods in other classes that are followed. */
    public Set<Call> calls(Predicate<Call> followed) {
        Class<?> owner = method.getDeclaringClass();
        Set<Call> beanMethods = beanMethods();
        Set<Call> found = new HashSet<>();
        for (Deque<Call> open = new ArrayDeque<>(List.of(Call.to(method))); !open.isEmpty(); ) {
            Call next = open.pop();
            Class<?> type = next.className().equals(owner.getName()) ? owner : load(next.className());
            MethodBody body = type == null ? null : MethodBody.of(type, next);
            for (Call call : body == null ? Set.<Call>of() : body.calls()) {
                if (found.add(call)
                        && !beanMethods.contains(call)
                        && (call.className().equals(next.className()) || followed.test(call))) {
                    open.add(call);
                }
            }
        }
        return found;
    }

    private Set<Call> beanMethods() {
        return Arrays.stream(method.getDeclaringClass().getDeclaredMethods())
                .filter(sibling -> sibling.isAnnotationPresent(Bean.class))
                .map(Call::to)
                .collect(Collectors.toSet());
    }

    private @Nullable Class<?> subtype(String className) {
        Class<?> type = className.isEmpty() ? null : load(className);
        return type != null
                        && type != method.getReturnType()
                        && method.getReturnType().isAssignableFrom(type)
                ? type
                : null;
    }

    private @Nullable Class<?> load(String className) {
        try {
            return ClassUtils.forName(className, method.getDeclaringClass().getClassLoader());
        } catch (ClassNotFoundException | LinkageError ex) {
            // A branch that is never taken may name an optional dependency.
            return null;
        }
    }
}
