package com.example.kiosk;

import org.springframework.stereotype.Component;

@Component
public class Cashbox {}
