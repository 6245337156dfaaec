package com.example.haulage;

import org.springframework.data.repository.CrudRepository;

public interface Crates extends CrudRepository<Crates.Crate, Long> {

    record Crate(Long id, String label) {}
}
