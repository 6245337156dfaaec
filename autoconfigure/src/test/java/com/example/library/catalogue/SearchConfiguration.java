package com.example.library.catalogue;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration
class SearchConfiguration {

    @Bean
    Catalogue.Index index() {
        return new Catalogue.Index(tokenizer());
    }

    @Bean
    Catalogue.Tokenizer tokenizer() {
        return new Catalogue.Tokenizer();
    }

    @Bean
    Runnable searchCluster() {
        throw new IllegalStateException("No slice needs this");
    }
}
