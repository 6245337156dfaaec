package io.moduletest.modules;

import io.moduletest.beans.ModuleBean;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.annotation.ConfigurationClassPostProcessor;

/** Takes single beans from a {@link BeanCatalog} into the slice, without the rest of their configuration classes. */
final class BeanImporter {

    private static final String PROXY_MODE = ConfigurationClassPostProcessor.class.getName() + ".configurationClass";

    private final BeanCatalog catalog;

    private final DefaultListableBeanFactory beans;

    private final ModuleMetadata metadata;

    private final boolean fakes;

    /** From the name in the catalog to the name in the slice. */
    private final Map<String, String> adopted = new HashMap<>();

    private final Set<String> added = new HashSet<>();

    BeanImporter(BeanCatalog catalog, DefaultListableBeanFactory beans, ModuleMetadata metadata, boolean fakes) {
        this.catalog = catalog;
        this.beans = beans;
        this.metadata = metadata;
        this.fakes = fakes;
    }

    BeanCatalog catalog() {
        return catalog;
    }

    boolean hasAdded(String name) {
        return added.contains(name);
    }

    /** Returns the bean's name in the slice. */
    String adopt(String candidate) {
        String name = BeanFactoryUtils.transformedBeanName(candidate);
        String known = adopted.get(name);
        if (known != null) {
            return known;
        }
        BeanDefinition original = catalog.definition(name);
        String present = nameInSlice(original);
        String own =
                present != null ? present : beans.isBeanNameInUse(name) ? name + (fakes ? "#fake" : "#real") : name;
        adopted.put(name, own);
        if (present == null) {
            add(name, own, original);
        }
        return own;
    }

    private void add(String name, String own, BeanDefinition original) {
        AbstractBeanDefinition definition = BeanDefinitions.copy(original);
        // It is here for those who inject it, and a bean override may yet take them away.
        definition.setLazyInit(true);
        if (fakes) {
            definition.setAttribute(ModuleBean.FAKE, true);
            definition.setAutowireCandidate(false);
        }
        if (definition.getFactoryMethodName() == null && definition.getBeanClassName() != null) {
            metadata.hide(definition.getBeanClassName());
        }
        beans.registerBeanDefinition(own, definition);
        added.add(own);
        for (String alias : catalog.aliases(name)) {
            if (!beans.isBeanNameInUse(alias)) {
                beans.registerAlias(own, alias);
            }
        }
        catalog.companions(name).forEach(this::adopt);
        if (original.getFactoryBeanName() != null) {
            definition.setFactoryBeanName(adopt(original.getFactoryBeanName()));
        }
    }

    /** A module may hold the same class or method under another name: an imported class goes by its full name. */
    private @Nullable String nameInSlice(BeanDefinition wanted) {
        for (String name : beans.getBeanDefinitionNames()) {
            BeanDefinition definition = beans.getBeanDefinition(name);
            if (origin(definition).equals(origin(wanted))) {
                return name;
            }
        }
        return null;
    }

    private static String origin(BeanDefinition definition) {
        BeanDefinition target = definition.getOriginatingBeanDefinition();
        return target != null
                ? "proxy of " + origin(target)
                : ModuleBean.ownerOf(definition) + "#" + definition.getFactoryMethodName();
    }

    /** The parser saw no {@code @Bean} methods in the hidden classes, and took away the proxies that calls between them need. */
    void restoreProxies() {
        adopted.forEach((name, own) -> {
            if (added.contains(own) && beans.containsBeanDefinition(own)) {
                beans.getBeanDefinition(own)
                        .setAttribute(PROXY_MODE, catalog.definition(name).getAttribute(PROXY_MODE));
            }
        });
    }
}
