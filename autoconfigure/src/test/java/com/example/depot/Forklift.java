package com.example.depot;

import org.springframework.stereotype.Component;

@Component
public class Forklift {}
