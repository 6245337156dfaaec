package consumer;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Cacheable;
import jakarta.persistence.Convert;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.PostPersist;
import java.time.Instant;
import org.springframework.data.annotation.CreatedDate;
import org.springframework.data.jpa.domain.support.AuditingEntityListener;
import org.springframework.data.jpa.repository.JpaRepository;

@Entity
@Cacheable
@EntityListeners({AuditingEntityListener.class, Letter.Posting.class})
class Letter {

    @Id
    @GeneratedValue
    Long id;

    @Convert(converter = Stamping.class)
    String text = "hello";

    @CreatedDate
    Instant written;

    interface Letters extends JpaRepository<Letter, Long> {}

    interface Post {
        String stamp();

        void send(long id);
    }

    record Posting(Post post) {
        @PostPersist
        void send(Letter letter) {
            post.send(letter.id);
        }
    }

    record Stamping(Post post) implements AttributeConverter<String, String> {
        @Override
        public String convertToDatabaseColumn(String text) {
            return text + post.stamp();
        }

        @Override
        public String convertToEntityAttribute(String column) {
            return column;
        }
    }
}
