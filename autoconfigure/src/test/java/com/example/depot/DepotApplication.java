package com.example.depot;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Cacheable;
import jakarta.persistence.Convert;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.EntityManager;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.PostPersist;
import java.time.Clock;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.sql.DataSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.data.annotation.CreatedBy;
import org.springframework.data.annotation.CreatedDate;
import org.springframework.data.auditing.DateTimeProvider;
import org.springframework.data.domain.AbstractAggregateRoot;
import org.springframework.data.jpa.domain.support.AuditingEntityListener;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.config.EnableJpaAuditing;
import org.springframework.data.repository.CrudRepository;
import org.springframework.scheduling.annotation.Async;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;

/** An application with a database, for the tests of named stores. */
@SpringBootApplication
class DepotApplication {

    @Configuration
    @EnableJpaAuditing(auditorAwareRef = "clerk", dateTimeProviderRef = "dates")
    static class Audits {
        @Bean
        DateTimeProvider dates(Clock clock) {
            return () -> Optional.of(OffsetDateTime.now(clock));
        }
    }

    @Configuration
    static class Archive {
        @Bean
        DataSource archiveSource() {
            throw new AssertionError("The application's data source was built");
        }
    }

    interface Scanner {
        void scanned(String label);
    }

    interface Cipher {
        String seal(String text);
    }

    interface Scales {
        int tare();
    }

    record Shipped(String label) {}

    @Entity(name = "Parcel")
    @EntityListeners({AuditingEntityListener.class, Scans.class})
    static class Parcel extends AbstractAggregateRoot<Parcel> {
        @Id
        @GeneratedValue
        Long id;

        String label;

        @Convert(converter = Sealing.class)
        String note;

        @CreatedDate
        OffsetDateTime created;

        @CreatedBy
        String clerk;

        Parcel() {}

        Parcel(String label) {
            this.label = label;
        }

        Parcel ship() {
            return andEvent(new Shipped(label));
        }
    }

    @Entity(name = "Van")
    @Cacheable
    static class Van {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;
    }

    static class Scans {
        @Autowired
        Scanner scanner;

        @PostPersist
        void scan(Parcel parcel) {
            scanner.scanned(parcel.label);
        }
    }

    record Sealing(Cipher cipher) implements AttributeConverter<String, String> {
        @Override
        public String convertToDatabaseColumn(String text) {
            return text == null ? null : cipher.seal(text);
        }

        @Override
        public String convertToEntityAttribute(String column) {
            return column;
        }
    }

    interface Weighing {
        long weight();
    }

    static class WeighingImpl implements Weighing {
        @PersistenceContext
        EntityManager entities;

        @Autowired
        Scales scales;

        @Override
        public long weight() {
            return scales.tare()
                    + entities.createQuery("select count(p) from Parcel p", Long.class)
                            .getSingleResult();
        }
    }

    interface Parcels extends JpaRepository<Parcel, Long>, Weighing {
        List<Parcel> findByLabel(String label);

        List<String> shoutedLabels();
    }

    interface Vans extends CrudRepository<Van, Long> {}

    static class Dispatch {
        final List<String> announced = new ArrayList<>();

        @Autowired
        Parcels parcels;

        @Autowired
        Vans vans;

        @Transactional
        public void ship(String label) {
            parcels.save(new Parcel(label).ship());
            if (label.isEmpty()) {
                throw new IllegalStateException("no label");
            }
        }

        @Async
        public void shipLater(String label) {
            parcels.save(new Parcel(label));
        }

        @TransactionalEventListener
        public void announce(Shipped event) {
            announced.add(event.label());
        }

        public List<String> announced() {
            return announced;
        }
    }
}
