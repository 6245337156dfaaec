package io.moduletest.integration.repositories;

import static io.moduletest.infrastructure.InfrastructurePart.boot;
import static io.moduletest.infrastructure.InfrastructurePart.spring;

import io.moduletest.beans.ModuleBean;
import io.moduletest.beans.TestedApplication;
import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.infrastructure.ModuleUsage;
import io.moduletest.mocks.MockRules;
import io.moduletest.modules.ModuleRules;
import io.moduletest.support.ClassTraits;
import io.moduletest.web.WebParts;
import java.lang.reflect.Method;
import java.util.List;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.util.ClassUtils;

/** A mock of a repository saves what it is given, and Spring Data's web support knows it as it would the real one. */
final class RepositoryMocksIntegration implements MockRules, ModuleRules, InfrastructureRules {

    static final String REPOSITORY = "org.springframework.data.repository.Repository";

    static final String REST_CONTROLLER = "org.springframework.data.rest.webmvc.BasePathAwareController";

    private static final Pattern SAVING = Pattern.compile("(save|insert)(All)?(AndFlush)?");

    @Override
    @API(status = API.Status.INTERNAL)
    public List<InfrastructurePart> parts() {
        return List.of(InfrastructurePart.of(boot(
                        "autoconfigure.data.rest.RepositoryRestMvcAutoConfiguration",
                        "data.rest.autoconfigure.DataRestAutoConfiguration"))
                .when(usage -> WebParts.lacksTestClient(usage) && exportsResources(usage))
                .needing(WebParts.WEB));
    }

    /** Real repositories count where a test has no other use for its client. */
    private static boolean exportsResources(ModuleUsage usage) {
        return usage.has(REST_CONTROLLER)
                || usage.has(spring(
                        "data.rest.webmvc.config.RepositoryRestConfigurer",
                        "data.rest.core.annotation.RepositoryEventHandler"))
                || (usage.has(spring(
                                "data.jpa.repository.support.JpaRepositoryFactoryBean",
                                "data.jdbc.repository.support.JdbcRepositoryFactoryBean",
                                "data.mongodb.repository.support.MongoRepositoryFactoryBean"))
                        && !usage.has(spring("stereotype.Controller"))
                        && ClassUtils.isPresent(REST_CONTROLLER, null));
    }

    @Override
    public boolean returnsItsArgument(Class<?> mocked, Method method) {
        String owner = method.getDeclaringClass().getName();
        // A template's overloads may begin with an entity's class or its id.
        if (method.getParameterCount() == 0
                || method.getParameterTypes()[0] == Class.class
                || method.getGenericParameterTypes()[0] == Object.class) {
            return false;
        }
        if (owner.equals("jakarta.persistence.EntityManager")) {
            return method.getName().equals("merge");
        }
        return (owner.startsWith("org.springframework.data.") || ClassTraits.has(mocked, REPOSITORY))
                && SAVING.matcher(method.getName()).matches();
    }

    @Override
    public boolean implementsFor(Class<?> type) {
        return type.isInterface() && ClassTraits.has(type, REPOSITORY);
    }

    @Override
    public List<Class<?>> typesLookedUpFor(
            ModuleBean bean, DefaultListableBeanFactory beans, TestedApplication application) {
        boolean controls = ClassTraits.has(bean.type(), "org.springframework.stereotype.Controller")
                || ClassTraits.has(bean.type(), REST_CONTROLLER);
        return controls ? ApplicationRepositories.usedBy(bean, application) : List.of();
    }

    @Override
    public void mocksCreated(DefaultListableBeanFactory beans) {
        if (beans.containsBeanDefinition("pageableResolver") && ClassUtils.isPresent(REPOSITORY, null)) {
            MockRepository.registerAll(beans);
        }
    }
}
