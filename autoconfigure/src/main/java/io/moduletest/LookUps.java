package io.moduletest;

import io.moduletest.infrastructure.Usage;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.springframework.beans.factory.annotation.Lookup;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/** What the modules need without injecting it: the results of {@code @Lookup} methods, and what Spring Security looks up. */
final class LookUps {

    private final DefaultListableBeanFactory beans;

    private final ListedMocks listed;

    private final Set<Class<?>> byType = new LinkedHashSet<>();

    private final Map<String, Class<?>> byName = new TreeMap<>();

    private final Set<String> namedBySecurity = new TreeSet<>();

    LookUps(DefaultListableBeanFactory beans, ListedMocks listed) {
        this.beans = beans;
        this.listed = listed;
    }

    /** Notes the names that a bean looks up, and returns the types. */
    List<Class<?>> readFrom(ModuleBean bean) {
        List<Class<?>> types = new ArrayList<>();
        Method method = bean.beanMethod();
        if (method != null && bean.type().getName().startsWith("org.springframework.security.")) {
            types.addAll(SecurityLookUps.of(method, beans));
        }
        if (method == null && Usage.hasTrait(bean.type(), Lookup.class.getName())) {
            readLookUpMethods(bean.type(), types);
        }
        if (Usage.hasTrait(bean.instanceType(), SecurityExpressions.PRE_AUTHORIZE)
                || Usage.hasTrait(bean.instanceType(), SecurityExpressions.POST_AUTHORIZE)) {
            namedBySecurity.addAll(SecurityExpressions.beansNamedIn(bean.instanceType()));
        }
        return types;
    }

    private void readLookUpMethods(Class<?> owner, List<Class<?>> types) {
        ReflectionUtils.doWithMethods(owner, method -> {
            Lookup lookup = method.getAnnotation(Lookup.class);
            if (lookup != null) {
                Class<?> type =
                        ResolvableType.forMethodReturnType(method, owner).toClass();
                types.add(type);
                if (!lookup.value().isEmpty()) {
                    byName.put(lookup.value(), type);
                }
            }
        });
    }

    /** A type that may have to be mocked. */
    void add(Class<?> type) {
        byType.add(type);
    }

    Set<String> namedBySecurity() {
        return namedBySecurity;
    }

    /** Only the application knows their types, and it is searched only for names that the slice lacks. */
    void findWhatSecurityNames(Supplier<Catalog> application) {
        namedBySecurity.removeIf(beans::isBeanNameInUse);
        if (namedBySecurity.isEmpty()) {
            return;
        }
        Catalog catalog = application.get();
        for (String name : namedBySecurity) {
            Class<?> type = catalog.isWritten(name) ? catalog.type(name) : null;
            if (type != null) {
                byName.put(name, type);
            }
        }
    }

    /** Defines a mock for each name that no bean has, and for each type that is still missing then. */
    void mock(Predicate<Class<?>> isMissing) {
        byName.forEach(this::supplyByName);
        byType.stream().filter(isMissing).forEach(listed::define);
    }

    private void supplyByName(String name, Class<?> type) {
        if (beans.isBeanNameInUse(name)) {
            return;
        }
        // An imported class goes by its full name, and a listed mock by that of its type.
        String[] present = beans.getBeanNamesForType(type, true, false);
        if (present.length == 1 && !type.isInterface()) {
            beans.registerAlias(present[0], name);
        } else {
            listed.define(name, ResolvableType.forClass(type));
        }
    }
}
