package com.example.library.loans;

import com.example.library.mail.MailModule;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

@Configuration
@ComponentScan
@Import(MailModule.class)
public class LoansModule {}
