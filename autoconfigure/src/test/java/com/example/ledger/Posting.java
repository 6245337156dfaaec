package com.example.ledger;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.Id;
import jakarta.persistence.Version;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.UUID;
import org.hibernate.annotations.CreationTimestamp;
import org.hibernate.annotations.CurrentTimestamp;
import org.hibernate.annotations.UpdateTimestamp;
import org.hibernate.annotations.UuidGenerator;
import org.springframework.data.annotation.CreatedDate;
import org.springframework.data.annotation.LastModifiedDate;
import org.springframework.data.jpa.domain.support.AuditingEntityListener;

@Entity
@EntityListeners(AuditingEntityListener.class)
class Posting {

    @Id
    @UuidGenerator(style = UuidGenerator.Style.TIME)
    UUID id;

    @UuidGenerator(style = UuidGenerator.Style.VERSION_6)
    UUID six;

    @UuidGenerator(style = UuidGenerator.Style.VERSION_7)
    UUID seven;

    @Version
    LocalDateTime version;

    @CreatedDate
    Instant created;

    @LastModifiedDate
    LocalDateTime modified;

    @CreationTimestamp
    Instant inserted;

    @CreationTimestamp
    LocalDate insertedOn;

    @CreationTimestamp
    java.sql.Date insertedOnSql;

    @CreationTimestamp
    ZonedDateTime insertedZoned;

    @UpdateTimestamp
    LocalDateTime updated;

    @UpdateTimestamp
    Date updatedDate;

    @CurrentTimestamp
    Instant ofDatabase;

    String text = "";
}
