package com.example.ferry;

import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication(scanBasePackages = {"com.example.ferry", "${shared:org.example.scanned}"})
class FerryApplication {}
