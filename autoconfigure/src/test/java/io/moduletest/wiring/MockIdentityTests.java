package io.moduletest.wiring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mockingDetails;

import io.moduletest.ModuleTest;
import io.moduletest.Preset;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Which points share a mock, and which get their own. */
class MockIdentityTests {

    interface Store<T> {}

    interface Order {}

    interface User {}

    interface Channel {}

    interface SecureChannel extends Channel {}

    @Qualifier
    @Retention(RetentionPolicy.RUNTIME)
    @interface Region {
        String value();
    }

    record Stores(Store<Order> orders, Store<User> users, Store<List<Order>> batches) {}

    record OtherStores(Store<Order> store, List<Store<User>> allOfUsers) {}

    record Qualified(
            @Qualifier("sms") Channel first,
            @Region("eu") Channel europe,
            @Region("us") Channel america,
            Channel plain) {}

    record AlsoQualified(
            @Qualifier("sms") Channel channel, @Region("eu") Channel other) {}

    static class FourFields {
        @Autowired
        User north;

        @Autowired
        User south;

        @Autowired
        User east;

        @Autowired
        User west;
    }

    record OneOfFour(User east) {}

    record NeedsSubtype(SecureChannel channel) {}

    record NeedsSupertype(Channel secureChannel) {}

    abstract static class Service<T> {
        @Autowired
        Store<T> store;
    }

    static class OrderService extends Service<Order> {}

    static class UserService extends Service<User> {}

    static final List<Class<?>> ALL = List.of(
            Stores.class,
            OtherStores.class,
            Qualified.class,
            AlsoQualified.class,
            FourFields.class,
            OneOfFour.class,
            NeedsSubtype.class,
            NeedsSupertype.class,
            OrderService.class,
            UserService.class);

    abstract static class ServiceTests<T, S extends Service<T>> {
        @Autowired
        Store<T> store;

        @Autowired
        S service;

        @Test
        void aTypeVariableOfTheTestFindsItsMock(@Autowired Store<T> parameter) {
            assertThat(service.store).isSameAs(store).isSameAs(parameter);
        }
    }

    @Nested
    @ModuleTest({OrderService.class, UserService.class})
    class OfOrders extends ServiceTests<Order, OrderService> {}

    @Nested
    @ModuleTest({Stores.class, OtherStores.class, UserService.class})
    class Generics {
        @Test
        void eachGenericTypeHasOneMock(
                @Autowired Stores stores,
                @Autowired OtherStores others,
                @Autowired UserService service,
                @Autowired Store<User> users) {
            assertThat(List.<Object>of(stores.orders(), stores.users(), stores.batches()))
                    .doesNotHaveDuplicates();
            assertThat(others.store()).isSameAs(stores.orders());
            assertThat(others.allOfUsers()).containsExactly(users);
            assertThat(service.store).isSameAs(users).isSameAs(stores.users());
        }
    }

    @Nested
    @ModuleTest({Qualified.class, AlsoQualified.class})
    class Qualifiers {
        @Autowired
        Qualified bean;

        @Test
        void eachQualifierHasOneMock(@Autowired AlsoQualified other) {
            assertThat(List.of(bean.first(), bean.europe(), bean.america(), bean.plain()))
                    .doesNotHaveDuplicates();
            assertThat(other).isEqualTo(new AlsoQualified(bean.first(), bean.europe()));
        }

        @Test
        void theTestChoosesByQualifierOrName(
                @Qualifier("sms") Channel text,
                @Autowired Channel sms,
                @Autowired @Region("us") Channel us,
                @Autowired Channel any) {
            assertThat(List.of(text, sms, us, any))
                    .containsExactly(bean.first(), bean.first(), bean.america(), bean.plain());
        }
    }

    @Nested
    @ModuleTest({FourFields.class, OneOfFour.class})
    class Names {
        @Autowired
        User south;

        @Test
        void eachNameInOneBeanHasItsOwnMock(@Autowired FourFields bean, @Autowired OneOfFour other) {
            assertThat(List.of(bean.north, bean.south, bean.east, bean.west)).doesNotHaveDuplicates();
            assertThat(south).isSameAs(bean.south);
            assertThat(other.east()).isSameAs(bean.east);
        }
    }

    interface Stock {
        int count();
    }

    record Outlet(Stock outletStock) {}

    @Nested
    @ModuleTest(value = Outlet.class, properties = "spring.config.import=classpath:slice/by-name.yml")
    class OnlyOneName {
        @Test
        void aDeclaredAnswerFindsTheMockByThatName(@Autowired Outlet outlet) {
            assertThat(outlet.outletStock().count()).isEqualTo(1);
        }

        @Test
        @Preset("two")
        void soDoesAPreset(@Autowired Outlet outlet) {
            assertThat(outlet.outletStock().count()).isEqualTo(2);
        }
    }

    @Configuration
    static class DefinesNorth {
        @Bean
        User north() {
            return new User() {};
        }
    }

    @Nested
    @ModuleTest({FourFields.class, DefinesNorth.class})
    class OneNameIsReal {
        @Test
        void theOtherNamesStillGetMocks(@Autowired FourFields bean, @Autowired User south, @Autowired User north) {
            assertThat(mockingDetails(bean.north).isMock()).isFalse();
            assertThat(List.of(bean.south, bean.east, bean.west))
                    .doesNotHaveDuplicates()
                    .allMatch(AutomaticMockTests::isMock);
            assertThat(List.of(north, south)).containsExactly(bean.north, bean.south);
        }
    }

    abstract static class SubtypeTests {
        @Test
        void eachGetsTheMockOfItsDeclaredType(
                @Autowired NeedsSubtype sub,
                @Autowired NeedsSupertype sup,
                @Autowired Channel channel,
                ApplicationContext context) {
            assertThat(sup.secureChannel())
                    .isSameAs(channel)
                    .isNotInstanceOf(SecureChannel.class)
                    .isSameAs(context.getBean(Channel.class));
            assertThat(sub.channel()).isSameAs(context.getBean(SecureChannel.class));
        }
    }

    @Nested
    @ModuleTest({NeedsSubtype.class, NeedsSupertype.class})
    class SubtypeFirst extends SubtypeTests {}

    @Nested
    @ModuleTest({NeedsSupertype.class, NeedsSubtype.class})
    class SupertypeFirst extends SubtypeTests {}

    record Logging(Channel delegate) implements Channel {}

    @Nested
    @ModuleTest({Logging.class, NeedsSupertype.class})
    class Decorator {
        @Test
        void getsAMockAsItsDelegateAndServesTheOthers(
                @Autowired Logging decorator, @Autowired NeedsSupertype client, @Autowired Channel delegate) {
            assertThat(decorator.delegate()).isSameAs(delegate).matches(AutomaticMockTests::isMock);
            assertThat(client.secureChannel()).isSameAs(decorator);
        }
    }
}
