package io.moduletest.modules;

import io.moduletest.beans.ModuleBean;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.context.annotation.ImportSelector;
import org.springframework.core.type.AnnotationMetadata;

/**
 * Lets the slice import infrastructure that depends on what the modules define, within one run of Spring's parser. The parser
 * works in rounds, each over the classes that the round before has registered. This class is read in the first round, beside
 * the modules, and registers a second class. When that is read, all the modules' definitions are there, and it imports what
 * they turn out to need.
 */
@Import(ImportGate.Opener.class)
final class ImportGate {

    static final String NAME = ImportGate.class.getName();

    static final String SECOND_NAME = SecondRound.class.getName();

    private static final String IMPORTS = "imports";

    private ImportGate() {}

    static void register(BeanDefinitionRegistry registry, Supplier<List<String>> imports) {
        RootBeanDefinition definition = new RootBeanDefinition(ImportGate.class);
        definition.setAttribute(IMPORTS, imports);
        definition.setAttribute(ModuleBean.INFRASTRUCTURE, true);
        registry.registerBeanDefinition(NAME, definition);
    }

    static void remove(BeanDefinitionRegistry registry) {
        registry.removeBeanDefinition(NAME);
        registry.removeBeanDefinition(SECOND_NAME);
    }

    static final class Opener implements ImportBeanDefinitionRegistrar {

        @Override
        public void registerBeanDefinitions(AnnotationMetadata importing, BeanDefinitionRegistry registry) {
            RootBeanDefinition definition = new RootBeanDefinition(SecondRound.class);
            definition.setAttribute(ModuleBean.INFRASTRUCTURE, true);
            registry.registerBeanDefinition(SECOND_NAME, definition);
        }
    }

    @Import(Selector.class)
    static final class SecondRound {}

    static final class Selector implements ImportSelector {

        private final ConfigurableListableBeanFactory beans;

        Selector(BeanFactory beans) {
            this.beans = (ConfigurableListableBeanFactory) beans;
        }

        @Override
        @SuppressWarnings("unchecked")
        public String[] selectImports(AnnotationMetadata importing) {
            Object imports =
                    Objects.requireNonNull(beans.getBeanDefinition(NAME).getAttribute(IMPORTS));
            return ((Supplier<List<String>>) imports).get().toArray(String[]::new);
        }
    }
}
