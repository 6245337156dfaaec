package com.example.clinic;

import org.springframework.stereotype.Component;

@Component("consent")
public class Consents {

    public boolean covers(String patient) {
        return patient.equals("ada");
    }
}
