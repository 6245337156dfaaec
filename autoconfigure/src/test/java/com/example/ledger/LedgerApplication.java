package com.example.ledger;

import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Configuration;
import org.springframework.data.jpa.repository.config.EnableJpaAuditing;

/** An application whose entities take every kind of timestamp. */
@SpringBootApplication
class LedgerApplication {

    @Configuration
    @EnableJpaAuditing
    static class Audits {}
}
