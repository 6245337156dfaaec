package io.moduletest.integration.repositories;

import io.moduletest.beans.ModuleBean;
import io.moduletest.values.EmptyValues;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.mockito.Mockito;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.data.mapping.PersistentEntity;
import org.springframework.data.repository.Repository;
import org.springframework.data.repository.core.RepositoryInformation;
import org.springframework.data.repository.core.RepositoryMetadata;
import org.springframework.data.repository.core.support.AbstractRepositoryMetadata;
import org.springframework.data.repository.core.support.PersistentEntityInformation;
import org.springframework.data.repository.core.support.RepositoryFactoryInformation;
import org.springframework.data.util.Streamable;
import org.springframework.util.ClassUtils;

/**
 * Describes a mock or a fake as a repository's factory bean would. Spring Data finds the repository of an entity through
 * those factories, and takes it from the bean of the same name. The descriptions are proxies, because their interfaces
 * differ between generations of Spring Data.
 */
final class MockRepository {

    private static final String MAPPINGS = "moduleTestEntityMappings";

    private MockRepository() {}

    static void registerAll(DefaultListableBeanFactory beans) {
        Map<Class<?>, String> repositories = new LinkedHashMap<>();
        for (String name : beans.getBeanNamesForType(Repository.class, true, false)) {
            boolean fake = beans.containsBeanDefinition(name)
                    && beans.getBeanDefinition(name).hasAttribute(ModuleBean.FAKE);
            Object bean = beans.containsSingleton(name) ? beans.getSingleton(name) : null;
            Class<?> type = fake
                    ? beans.getType(name, false)
                    : Mockito.mockingDetails(bean).isMock()
                            ? Mockito.mockingDetails(bean)
                                    .getMockCreationSettings()
                                    .getTypeToMock()
                            : null;
            if (type != null) {
                ClassUtils.getAllInterfacesForClassAsSet(type).stream()
                        .filter(declared -> declared.getTypeParameters().length == 0
                                && ApplicationRepositories.entityOf(declared) != Object.class)
                        .findFirst()
                        .ifPresent(declared -> repositories.putIfAbsent(declared, name));
            }
        }
        if (repositories.isEmpty()) {
            return;
        }
        Set<Class<?>> entities = repositories.keySet().stream()
                .map(ApplicationRepositories::entityOf)
                .collect(Collectors.toSet());
        define(MAPPINGS, EntityMappings.class, () -> EntityMappings.of(entities), beans);
        repositories.forEach(
                (type, name) -> define(name + "#repository", Factory.class, () -> factory(type, name, beans), beans));
    }

    private static <T> void define(String name, Class<T> type, Supplier<T> supplier, DefaultListableBeanFactory beans) {
        RootBeanDefinition definition = new RootBeanDefinition(type, supplier);
        definition.setLazyInit(true);
        // Else the mock would be proxied on its way out of the factory.
        definition.setSynthetic(true);
        definition.setAutowireCandidate(false);
        definition.setAttribute(ModuleBean.INFRASTRUCTURE, true);
        beans.registerBeanDefinition(name, definition);
    }

    private static Factory factory(Class<?> type, String name, BeanFactory beans) {
        RepositoryMetadata metadata = AbstractRepositoryMetadata.getMetadata(type);
        Supplier<PersistentEntity<?, ?>> entity = () ->
                beans.getBean(MAPPINGS, EntityMappings.class).getRequiredPersistentEntity(metadata.getDomainType());
        RepositoryInformation information =
                proxy(RepositoryInformation.class, (proxy, method, arguments) -> switch (method.getName()) {
                    case "getQueryMethods" -> method.getReturnType() == List.class ? List.of() : Streamable.empty();
                    case "getRepositoryBaseClass" -> type;
                    default ->
                        method.getDeclaringClass().isInstance(metadata)
                                ? method.invoke(metadata, arguments)
                                : EmptyValues.orNothing(method.getReturnType());
                });
        return proxy(Factory.class, (proxy, method, arguments) -> switch (method.getName()) {
            case "getObject" -> beans.getBean(name);
            case "getObjectType" -> Object.class;
            case "isSingleton" -> true;
            case "getRepositoryInformation" -> information;
            case "getPersistentEntity" -> entity.get();
            case "getEntityInformation" -> new PersistentEntityInformation<>(entity.get());
            default ->
                method.getDeclaringClass() == Object.class
                        ? method.invoke(metadata, arguments)
                        : EmptyValues.orNothing(method.getReturnType());
        });
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Proxy.newProxyInstance(MockRepository.class.getClassLoader(), new Class<?>[] {type}, handler));
    }

    interface Factory extends FactoryBean<Object>, RepositoryFactoryInformation<Object, Object> {}
}
