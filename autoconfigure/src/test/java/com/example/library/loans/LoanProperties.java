package com.example.library.loans;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

@ConfigurationProperties("loans")
public record LoanProperties(@DefaultValue("21") int days) {}
