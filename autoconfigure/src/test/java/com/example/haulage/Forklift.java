package com.example.haulage;

import org.springframework.stereotype.Component;

@Component
public class Forklift {}
