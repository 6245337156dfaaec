package com.example.haulage;

import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.Before;
import org.springframework.stereotype.Component;

@Aspect
@Component
public class Watchman {

    @Before("@annotation(Guarded)")
    void challenge() {}
}
