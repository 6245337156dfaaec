package io.moduletest.modules;

import io.moduletest.beans.BeanCandidates;
import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.ModuleBean;
import io.moduletest.beans.TestedApplication;
import io.moduletest.support.ClassTraits;
import io.moduletest.support.Integrations;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.springframework.beans.factory.annotation.Lookup;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/** What the modules need without injecting it: the results of {@code @Lookup} methods, and what libraries look up. */
@API(status = API.Status.INTERNAL)
public final class BeanLookUps {

    private final DefaultListableBeanFactory beans;

    private final ListedMocks listed;

    private final Set<Class<?>> byType = new LinkedHashSet<>();

    private final Map<String, Class<?>> byName = new TreeMap<>();

    private final TestedApplication application;

    /** With the members that are used. */
    private final Map<String, Set<String>> namedByLibraries = new TreeMap<>();

    BeanLookUps(DefaultListableBeanFactory beans, ListedMocks listed, TestedApplication application) {
        this.application = application;
        this.beans = beans;
        this.listed = listed;
    }

    /** The search may read many classes, so it is for when a test would otherwise fail. */
    public static List<DependencyPoint> missingOutsideBeans(
            DefaultListableBeanFactory beans, TestedApplication application) {
        return Integrations.collect(ModuleRules.class, library -> library.missingOutsideBeans(beans, application));
    }

    /** Notes the names that a bean looks up, and returns the types. */
    List<Class<?>> readFrom(ModuleBean bean) {
        List<Class<?>> types =
                Integrations.collect(ModuleRules.class, library -> library.typesLookedUpFor(bean, beans, application));
        if (bean.beanMethod() == null && ClassTraits.has(bean.type(), Lookup.class.getName())) {
            readLookUpMethods(bean.type(), types);
        }
        Integrations.collect(
                        ModuleRules.class,
                        library -> library.namesLookedUpFor(bean).entrySet())
                .forEach(use -> namedByLibraries
                        .computeIfAbsent(use.getKey(), name -> new TreeSet<>())
                        .addAll(use.getValue()));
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

    Set<String> namedByLibraries() {
        return namedByLibraries.keySet();
    }

    /** The lacking beans of which libraries read properties, and call nothing else. */
    List<String> onlyRead() {
        return namedByLibraries.entrySet().stream()
                .filter(use -> !beans.isBeanNameInUse(use.getKey())
                        && !use.getValue().isEmpty()
                        && use.getValue().stream().noneMatch(member -> member.endsWith("()")))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Only the application knows their types, and it is searched only for names that the slice lacks. */
    void findTypesOfNames(Supplier<BeanCatalog> whole) {
        for (String name : namedByLibraries.keySet()) {
            if (beans.isBeanNameInUse(name)) {
                continue;
            }
            BeanCatalog catalog = whole.get();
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
        namedByLibraries.forEach((name, members) -> {
            String own = beans.canonicalName(name);
            if (beans.containsBeanDefinition(own) && !BeanCandidates.isReal(own, beans)) {
                KeptValues.mark(beans.getBeanDefinition(own), members);
            }
        });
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
