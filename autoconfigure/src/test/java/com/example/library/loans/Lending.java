package com.example.library.loans;

import com.example.library.catalogue.Catalogue;
import com.example.library.mail.Mailer;
import org.springframework.stereotype.Service;

@Service
public record Lending(Loans loans, Catalogue catalogue, Mailer mailer, LoanProperties properties) {}
