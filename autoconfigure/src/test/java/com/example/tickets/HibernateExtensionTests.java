package com.example.tickets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;

import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Convert;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Clock;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import javax.sql.DataSource;
import org.hibernate.annotations.IdGeneratorType;
import org.hibernate.annotations.Type;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.id.IdentifierGenerator;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.usertype.UserType;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.TestInfo;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.test.context.TestPropertySource;
import org.springframework.transaction.annotation.Transactional;

/** What Hibernate makes once and keeps gets the running test's beans. */
@Transactional
@ModuleTest(value = DataSource.class, properties = "spring.jpa.properties.hibernate.cdi.extensions=true")
class HibernateExtensionTests {

    private static final Set<Object> METAMODELS = Collections.newSetFromMap(new IdentityHashMap<>());

    @Autowired
    EntityManager entities;

    @Autowired
    JdbcTemplate jdbc;

    @SpringBootApplication
    static class Application {}

    interface Numbers {
        String next();
    }

    static class Cipher {
        String seal(String text) {
            throw new AssertionError("The real cipher was used");
        }
    }

    @Retention(RetentionPolicy.RUNTIME)
    @IdGeneratorType(Numbering.class)
    @interface Numbered {}

    record Numbering(Numbers numbers, InstantSource clock, JdbcTemplate jdbc) implements IdentifierGenerator {
        @Override
        public Object generate(SharedSessionContractImplementor session, Object entity) {
            return numbers.next() + " " + clock.instant() + " "
                    + jdbc.queryForObject("select count(*) from ticket", Integer.class);
        }
    }

    static class Sealed implements UserType<String> {
        @Autowired
        Cipher cipher;

        @Override
        public int getSqlType() {
            return Types.VARCHAR;
        }

        @Override
        public Class<String> returnedClass() {
            return String.class;
        }

        @Override
        public String nullSafeGet(ResultSet row, int position, WrapperOptions options) throws SQLException {
            return row.getString(position);
        }

        @Override
        public void nullSafeSet(PreparedStatement statement, String text, int position, WrapperOptions options)
                throws SQLException {
            statement.setString(position, cipher.seal(text));
        }

        @Override
        public String deepCopy(String text) {
            return text;
        }

        @Override
        public boolean isMutable() {
            return false;
        }
    }

    @Entity(name = "Ticket")
    static class Ticket {
        @Id
        @Numbered
        String id;

        @Type(Sealed.class)
        String holder = "Ann";
    }

    @Configuration
    static class Tickets {
        @Bean
        PersistenceManagedTypes types() {
            return PersistenceManagedTypes.of(Ticket.class.getName());
        }
    }

    @Nested
    @ModuleTest(Tickets.class)
    class ThatInjectsBeans {
        @RepeatedTest(2)
        void aGeneratorGetsThisTestsMocksClockAndDatabase(
                @Autowired Numbers numbers, @Autowired Flusher flusher, RepetitionInfo run) {
            given(numbers.next()).willReturn("T" + run.getCurrentRepetition());
            flusher.advance(Duration.ofHours(run.getCurrentRepetition()));
            Ticket ticket = new Ticket();

            entities.persist(ticket);

            assertThat(ticket.id).isEqualTo("T" + run.getCurrentRepetition() + " " + flusher.now() + " 0");
        }

        @RepeatedTest(2)
        void aUserTypeGetsThisTestsMocks(@Autowired Cipher cipher, TestInfo test) {
            given(cipher.seal("Ann")).willReturn(test.getDisplayName());

            entities.persist(new Ticket());
            entities.flush();

            assertThat(jdbc.queryForObject("select holder from ticket", String.class))
                    .isEqualTo(test.getDisplayName());
        }

        @RepeatedTest(2)
        void hibernateStillStartsOnce() {
            METAMODELS.add(entities.getMetamodel());

            assertThat(METAMODELS).hasSize(1);
        }
    }

    @Retention(RetentionPolicy.RUNTIME)
    @IdGeneratorType(Prefixing.class)
    @interface Prefixed {}

    record Prefixing(@Value("${venue}") String venue, Numbers numbers, Clock clock) implements IdentifierGenerator {
        @Override
        public Object generate(SharedSessionContractImplementor session, Object entity) {
            return venue + numbers.next() + clock.instant();
        }
    }

    @Entity(name = "Seat")
    static class Seat {
        @Id
        @Prefixed
        String id;
    }

    @Configuration
    static class Seats {
        @Bean
        PersistenceManagedTypes types() {
            return PersistenceManagedTypes.of(Seat.class.getName());
        }
    }

    @Nested
    @ModuleTest(Seats.class)
    @TestPropertySource(properties = "venue=hall")
    class ThatInjectsAValue {
        @RepeatedTest(2)
        void getsThisTestsValue(
                @Autowired Numbers numbers,
                @Autowired Flusher flusher,
                @Value("${venue}") String venue,
                TestInfo test) {
            given(numbers.next()).willReturn(test.getDisplayName());
            flusher.advance(Duration.ofHours(1));
            Seat seat = new Seat();

            entities.persist(seat);

            assertThat(seat.id).isEqualTo(venue + test.getDisplayName() + flusher.now());
        }
    }

    @Nested
    @TestPropertySource(properties = "venue=arena")
    @ModuleTest(Seats.class)
    class ThatInjectsAnotherValue extends ThatInjectsAValue {}

    enum Tier {
        STALLS,
        BALCONY
    }

    static class Codes {
        String of(Tier tier) {
            return tier.name().substring(0, 2);
        }
    }

    record Coding(Codes codes) implements AttributeConverter<Tier, String> {
        @Override
        public String convertToDatabaseColumn(Tier tier) {
            return tier == null ? null : codes.of(tier);
        }

        @Override
        public Tier convertToEntityAttribute(String code) {
            return codes.of(Tier.STALLS).equals(code) ? Tier.STALLS : Tier.BALCONY;
        }
    }

    @Entity(name = "Block")
    static class Block {
        @Id
        long id;

        @Convert(converter = Coding.class)
        Tier tier = Tier.BALCONY;
    }

    @Configuration
    static class Blocks {
        @Bean
        PersistenceManagedTypes types() {
            return PersistenceManagedTypes.of(Block.class.getName());
        }
    }

    @Nested
    @ModuleTest({Blocks.class, Codes.class})
    class ThatIsCalledWhileHibernateStarts {
        @RepeatedTest(2)
        void getsThisTestsBean() {
            entities.persist(new Block());
            entities.flush();

            assertThat(jdbc.queryForObject("select tier from block", String.class))
                    .isEqualTo("BA");
        }
    }
}
