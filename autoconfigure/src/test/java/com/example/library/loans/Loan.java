package com.example.library.loans;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Loan {

    @Id
    String title;

    protected Loan() {}

    public Loan(String title) {
        this.title = title;
    }
}
