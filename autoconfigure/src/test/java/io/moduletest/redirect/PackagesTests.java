package io.moduletest.redirect;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.example.stamps.Stamps;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ApplicationContext;

class PackagesTests {

    @Test
    void aPackageClaimsItsClassesAndThoseBelowIt() {
        assertThat(Packages.claims("com.acme", "com.acme.Shop")).isTrue();
        assertThat(Packages.claims("com.acme", "com.acme.billing.Invoice$Line")).isTrue();
        assertThat(Packages.claims("com.acme", "com.acmeco.Shop")).isFalse();
        assertThat(Packages.claims("com.acme", "com.acme.Shop$$SpringCGLIB$$0")).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "org"})
    void aPackageThatLibrariesShareClaimsNothingFromTheirJars(String shared) {
        assertThat(Packages.claims(shared, Stamps.class.getName())).isTrue();
        assertThat(Packages.claims(shared, ApplicationContext.class.getName())).isFalse();
        assertThat(Packages.claims(shared, Instant.class.getName())).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "io", "io.moduletest"})
    void thisLibraryIsNeverTheApplications(String name) {
        assertThat(Packages.claims(name, Redirector.class.getName())).isFalse();
        assertThat(Packages.claims(name, PackagesTests.class.getName())).isTrue();
    }
}
