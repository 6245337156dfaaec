package com.example.ferry;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import org.example.scanned.Meter;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@ModuleTest(ScannedPackageTests.Pier.class)
class ScannedPackageTests {

    static class Pier {}

    @Test
    void whatTheApplicationClassScansIsTheApplications(@Autowired Flusher flusher) {
        assertThat(Meter.millis()).isEqualTo(flusher.now().toEpochMilli());
    }
}
