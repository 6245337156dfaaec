package com.example.haulage;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

@Component
public class Ranks {

    public final String foreman = "ROLE_FOREMAN";

    @Value("${depot.driver:ROLE_DRIVER}")
    private String driver;

    public String getDriver() {
        return driver;
    }

    public boolean mayEnter(String gate) {
        throw new IllegalStateException("needs the database");
    }
}
