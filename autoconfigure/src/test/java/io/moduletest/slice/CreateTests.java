package io.moduletest.slice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import io.moduletest.infrastructure.InfrastructureTests;
import jakarta.annotation.PostConstruct;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.transaction.support.TransactionTemplate;
import tools.jackson.databind.ObjectMapper;

@ModuleTest(CreateTests.Engine.class)
class CreateTests {

    interface Fuel {}

    interface Radio {}

    record Engine(Fuel fuel) {}

    static class Car {
        final Engine engine;

        final Fuel main;

        final String plate;

        @Autowired
        Radio radio;

        @Autowired
        Optional<Runnable> horn;

        boolean ready;

        Car(Engine engine, Fuel main, @Value("${plate:none}") String plate) {
            this.engine = engine;
            this.main = main;
            this.plate = plate;
        }

        @PostConstruct
        void init() {
            ready = true;
        }
    }

    record Hybrid(Fuel petrol, Fuel power) {}

    record Logbook(ObjectMapper mapper, InfrastructureTests.Names names, TransactionTemplate transactions) {}

    @Autowired
    ModuleSlice slice;

    @Test
    void usesTheBeansAndMocksOfTheSlice(@Autowired Engine engine, @Autowired Fuel fuel) {
        Car car = slice.create(Car.class);

        assertThat(List.of(car.engine, car.main, car.radio, car.plate))
                .containsExactly(engine, fuel, slice.mocks().get("radio"), "none");
        assertThat(car.ready).isTrue();
        assertThat(slice.create(Car.class)).isNotSameAs(car);
        assertThat(slice.realBeans().values()).containsExactly(engine);
    }

    @Test
    void prefersTheCollaborators(@Autowired Fuel mock) {
        Fuel fuel = new Fuel() {};
        Runnable horn = () -> {};

        Car car = slice.create(Car.class, horn, "X-1", fuel);

        assertThat(List.of(car.main, car.plate, car.horn, car.engine.fuel()))
                .containsExactly(fuel, "X-1", Optional.of(horn), mock);
    }

    @Test
    void handsOutCollaboratorsOfOneTypeInOrder() {
        Fuel petrol = new Fuel() {};
        Fuel power = new Fuel() {};

        assertThat(slice.create(Hybrid.class, petrol, power)).isEqualTo(new Hybrid(petrol, power));
    }

    @Test
    void infrastructureIsRealHereToo() {
        Logbook logbook = slice.create(Logbook.class);

        assertThat(List.of(logbook.mapper(), logbook.names(), logbook.transactions()))
                .noneMatch(bean -> Mockito.mockingDetails(bean).isMock());
    }

    @Test
    void refusesACollaboratorThatFitsNothing() {
        assertThatIllegalStateException()
                .isThrownBy(() -> slice.create(Engine.class, 7))
                .withMessage("Collaborator 1, a Integer, fits no dependency of Engine. Remove it, or check its type.");
    }
}
