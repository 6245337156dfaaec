package com.example.library.loans;

import org.springframework.data.repository.CrudRepository;

public interface Loans extends CrudRepository<Loan, String> {}
