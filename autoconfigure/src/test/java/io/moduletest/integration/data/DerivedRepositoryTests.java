package io.moduletest.integration.data;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import javax.sql.DataSource;
import org.apache.ibatis.annotations.Mapper;
import org.apache.ibatis.annotations.Select;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.SqlSessionFactory;
import org.apache.ibatis.session.SqlSessionFactoryBuilder;
import org.apache.ibatis.transaction.jdbc.JdbcTransactionFactory;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;
import org.mybatis.spring.SqlSessionFactoryBean;
import org.mybatis.spring.annotation.MapperScan;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.mongodb.repository.MongoRepository;
import org.springframework.data.mongodb.repository.config.EnableMongoRepositories;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** What a library derives from an interface is real only when the slice has its store. */
class DerivedRepositoryTests {

    @Mapper
    interface Sums {
        @Select("select 40 + 2")
        int total();
    }

    record Accounts(Sums sums) {}

    @Configuration
    @MapperScan(basePackageClasses = Sums.class, annotationClass = Mapper.class)
    static class Mappers {}

    @Configuration
    static class Sessions {
        @Bean
        SqlSessionFactoryBean sessions() {
            SqlSessionFactoryBean sessions = new SqlSessionFactoryBean();
            sessions.setDataSource(new DriverManagerDataSource("jdbc:h2:mem:"));
            return sessions;
        }
    }

    @Nested
    @ModuleTest({Accounts.class, Mappers.class})
    class AScannedMapper {
        @RepeatedTest(2)
        void isMockedWithoutSessions(@Autowired Accounts accounts) {
            assertThat(accounts.sums())
                    .matches(bean -> Mockito.mockingDetails(bean).isMock());
        }

        @Nested
        @ModuleTest(Sessions.class)
        class WithSessions {
            @RepeatedTest(2)
            void isReal(@Autowired Accounts accounts) {
                assertThat(accounts.sums().total()).isEqualTo(42);
            }
        }
    }

    @Configuration
    static class SessionsOnAnOutsideSource {
        @Bean
        SqlSessionFactory sessions(DataSource source) {
            return new SqlSessionFactoryBuilder()
                    .build(new org.apache.ibatis.session.Configuration(
                            new Environment("main", new JdbcTransactionFactory(), source)));
        }
    }

    @Nested
    @ModuleTest({Accounts.class, Mappers.class, SessionsOnAnOutsideSource.class})
    class WithSessionsOnAMockConnection {
        @RepeatedTest(2)
        void aMapperIsMocked(@Autowired Accounts accounts) {
            assertThat(accounts.sums())
                    .matches(bean -> Mockito.mockingDetails(bean).isMock());
        }
    }

    record Visit(String id) {}

    interface Visits extends MongoRepository<Visit, String> {}

    record History(Visits visits) {}

    @Configuration
    @EnableMongoRepositories(
            considerNestedRepositories = true,
            includeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Visits.class))
    static class Documents {}

    @Nested
    @ModuleTest({History.class, Documents.class})
    class AnEnabledRepository {
        @Test
        void isMockedWithoutItsTemplate(@Autowired History history) {
            assertThat(history.visits())
                    .matches(bean -> Mockito.mockingDetails(bean).isMock());
        }
    }

    @Nested
    @ModuleTest(
            value = {Accounts.class, Mappers.class, Sessions.class},
            mock = SqlSessionFactory.class)
    class WithMockedSessions {
        @Test
        void aMapperIsMockedToo(@Autowired Accounts accounts) {
            assertThat(accounts.sums())
                    .matches(bean -> Mockito.mockingDetails(bean).isMock());
        }
    }
}
