package consumer;

import java.time.LocalDateTime;
import java.util.List;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.convert.converter.Converter;
import org.springframework.data.annotation.CreatedDate;
import org.springframework.data.annotation.Id;
import org.springframework.data.convert.ReadingConverter;
import org.springframework.data.convert.WritingConverter;
import org.springframework.data.domain.DomainEvents;
import org.springframework.data.jdbc.repository.config.AbstractJdbcConfiguration;
import org.springframework.data.jdbc.repository.config.EnableJdbcAuditing;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.data.repository.ListCrudRepository;
import org.springframework.jdbc.core.simple.JdbcClient;

/** The part that is kept through Spring Data JDBC. */
@Configuration
@EnableJdbcAuditing
class Banking extends AbstractJdbcConfiguration {

    record Iban(String text) {}

    record Opened(String owner) {}

    @Table("ACCOUNT")
    record Account(
            @Id Long id,
            String owner,
            Iban iban,
            @CreatedDate LocalDateTime opened) {
        @DomainEvents
        List<Opened> events() {
            return List.of(new Opened(owner));
        }
    }

    interface Census {
        int heads();
    }

    static class CensusImpl implements Census {
        @Autowired
        JdbcClient jdbc;

        @Override
        public int heads() {
            return jdbc.sql("select count(distinct owner) from account")
                    .query(Integer.class)
                    .single();
        }
    }

    interface Accounts extends ListCrudRepository<Account, Long>, Census {
        List<Account> findByOwner(String owner);
    }

    @WritingConverter
    static class IbanToText implements Converter<Iban, String> {
        @Override
        public String convert(Iban iban) {
            return iban.text();
        }
    }

    @ReadingConverter
    static class TextToIban implements Converter<String, Iban> {
        @Override
        public Iban convert(String text) {
            return new Iban(text);
        }
    }

    @Override
    protected List<?> userConverters() {
        return List.of(new IbanToText(), new TextToIban());
    }
}
