package com.example.kiosk;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.springframework.boot.autoconfigure.SpringBootApplication;

@Retention(RetentionPolicy.RUNTIME)
@SpringBootApplication
@interface OurService {}
