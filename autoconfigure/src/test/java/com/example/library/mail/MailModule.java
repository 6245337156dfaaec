package com.example.library.mail;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

@Configuration
public class MailModule {

    public record Postage() {}

    @Bean
    Mailer mailer() {
        return new Mailer() {};
    }

    @Bean
    Postage postage() {
        return new Postage();
    }
}
