package io.moduletest.wiring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.verifyNoInteractions;

import com.example.library.loans.Loan;
import com.example.library.loans.Loans;
import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.PersistenceUnit;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.data.jpa.test.autoconfigure.AutoConfigureDataJpa;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.DependsOn;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Scope;
import org.springframework.data.jpa.repository.config.EnableJpaAuditing;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.annotation.HttpExchange;

/** Beans as applications and libraries really define them. */
class BeanShapeTests {

    interface Gateway {}

    record Client(Gateway gateway) {}

    static class GatewayFactory implements FactoryBean<Gateway> {
        @Override
        public Gateway getObject() {
            return new Gateway() {};
        }

        @Override
        public Class<?> getObjectType() {
            return Gateway.class;
        }
    }

    record NeedsFactory(GatewayFactory factory) {}

    @Configuration
    static class UntypedFactory {
        @Bean
        FactoryBean<?> gateway() {
            return List.<FactoryBean<?>>of(new GatewayFactory()).get(0);
        }
    }

    abstract static class ProducedTests {
        @Test
        void whatAFactoryBeanProducesIsTheOnlyBeanOfItsType(
                @Autowired Client client, @Autowired ModuleSlice slice, ApplicationContext context) {
            assertThat(context.getBeansOfType(Gateway.class).values()).containsExactly(client.gateway());
            assertThat(mockingDetails(client.gateway()).isMock()).isFalse();
            assertThat(slice.mocks()).isEmpty();
        }
    }

    @Nested
    @ModuleTest({Client.class, GatewayFactory.class})
    class TypedFactoryBean extends ProducedTests {}

    @Nested
    @ModuleTest(value = {Client.class, UntypedFactory.class})
    class UntypedFactoryBean extends ProducedTests {}

    @Nested
    @ModuleTest({NeedsFactory.class, Client.class})
    class InjectedFactoryBean {
        @Test
        void isAMockThatSpringNeverCalls(
                @Autowired NeedsFactory bean, @Autowired GatewayFactory factory, @Autowired Client client) {
            assertThat(bean.factory()).isSameAs(factory);
            assertThat(mockingDetails(client.gateway()).isMock()).isTrue();
            verifyNoInteractions(factory);
        }
    }

    static class Hen {
        final Egg egg;

        Hen(@Lazy Egg egg, Gateway gateway) {
            this.egg = egg;
        }
    }

    static class Egg {
        final Hen hen;

        @Lazy
        @Autowired
        Egg self;

        Egg(Hen hen) {
            this.hen = hen;
        }

        Hen hen() {
            return hen;
        }
    }

    @DependsOn({"flyway", "client"})
    static class AfterMigration {}

    @Component("client")
    record NamedClient(Gateway gateway) {}

    @Scope("prototype")
    record Prototype(Gateway gateway) {}

    @Scope("refresh")
    record Refreshed(Gateway gateway) {}

    @RequestScope
    static class Basket {
        @Autowired
        Gateway gateway;

        @Autowired
        HttpServletRequest request;

        Gateway gateway() {
            return request.getMethod() == null ? null : gateway;
        }
    }

    @Nested
    @ModuleTest({
        Hen.class,
        Egg.class,
        AfterMigration.class,
        NamedClient.class,
        Prototype.class,
        Refreshed.class,
        Basket.class
    })
    class CyclesAndScopes {
        @Autowired
        Gateway gateway;

        @Test
        void aLazyCycleIsReal(@Autowired Hen hen, @Autowired Egg egg, @Autowired ModuleSlice slice) {
            assertThat(hen.egg.hen()).isSameAs(hen).isSameAs(egg.self.hen());
            assertThat(slice.mocks()).containsOnlyKeys("gateway");
        }

        @Test
        void aPrerequisiteOutsideTheModuleIsPassedOver(ConfigurableApplicationContext context) {
            String name = context.getBeanNamesForType(AfterMigration.class)[0];
            assertThat(context.getBeanFactory().getDependenciesForBean(name)).containsExactly("client");
        }

        @Test
        void eachPrototypeGetsTheMock(@Autowired ObjectProvider<Prototype> prototypes) {
            List<Prototype> three = List.of(prototypes.getObject(), prototypes.getObject(), prototypes.getObject());
            assertThat(three.get(0)).isNotSameAs(three.get(1));
            assertThat(three).extracting(Prototype::gateway).containsOnly(gateway);
        }

        @Test
        void aRequestScopedBeanGetsTheMock(@Autowired Basket basket) {
            assertThat(basket.gateway()).isSameAs(gateway);
        }

        @Test
        void aScopeFromOutsideLastsForTheTest(@Autowired Refreshed one, @Autowired Refreshed other) {
            assertThat(one).isSameAs(other);
        }
    }

    @FeignClient("rates")
    interface FeignRates {
        @GetMapping("/rates")
        List<String> all();
    }

    @HttpExchange("/rates")
    interface ExchangeRates {
        @GetExchange
        List<String> all();
    }

    static class Data {
        @Autowired
        Loans loans;

        @Autowired
        FeignRates feign;

        @Autowired
        ExchangeRates exchange;

        @PersistenceContext
        EntityManager entityManager;

        @PersistenceContext(unitName = "archive")
        EntityManager archive;

        @PersistenceUnit
        EntityManagerFactory factory;
    }

    @Configuration
    @EnableJpaRepositories(basePackageClasses = Loans.class)
    @EnableJpaAuditing
    static class EnablesRepositories {}

    @Nested
    @ModuleTest(Data.class)
    class RepositoriesAndClients {
        @RepeatedTest(2)
        void areMockedAndNoDatabaseStarts(
                @Autowired Data bean, @Autowired EntityManager entityManager, ApplicationContext context) {
            assertThat(List.of(bean.loans, bean.feign, bean.exchange, bean.entityManager, bean.archive, bean.factory))
                    .doesNotHaveDuplicates()
                    .allMatch(AutomaticMockTests::isMock);
            assertThat(bean.entityManager).isSameAs(entityManager);
            assertThat(context.getBeanNamesForType(javax.sql.DataSource.class)).isEmpty();
        }

        @Nested
        @ModuleTest(EnablesRepositories.class)
        class EnabledByTheModule {
            @Test
            void areMockedToo(@Autowired Loans loans) {
                assertThat(mockingDetails(loans).isMock()).isTrue();
            }
        }
    }

    @Configuration
    @AutoConfigureDataJpa
    static class WithDatabase {}

    @Nested
    @ModuleTest({WithDatabase.class, com.example.library.loans.Lending.class})
    class RealDatabase {
        @RepeatedTest(2)
        void aModuleThatImportsItGetsARealRepositoryAndAnEmptyDatabase(@Autowired Loans loans) {
            loans.save(new Loan("Emma"));

            assertThat(loans.count()).isOne();
        }
    }
}
