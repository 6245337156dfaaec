package io.moduletest.scope;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.redirect.CallRedirector;
import java.time.Instant;
import org.example.stamps.Stamps;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ApplicationContext;

class PackageClaimsTests {

    @Test
    void aPackageClaimsItsClassesAndThoseBelowIt() {
        assertThat(PackageClaims.claims("com.acme", "com.acme.Shop")).isTrue();
        assertThat(PackageClaims.claims("com.acme", "com.acme.billing.Invoice$Line"))
                .isTrue();
        assertThat(PackageClaims.claims("com.acme", "com.acmeco.Shop")).isFalse();
        assertThat(PackageClaims.claims("com.acme", "com.acme.Shop$$SpringCGLIB$$0"))
                .isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "org"})
    void aPackageThatLibrariesShareClaimsNothingFromTheirJars(String shared) {
        assertThat(PackageClaims.claims(shared, Stamps.class.getName())).isTrue();
        assertThat(PackageClaims.claims(shared, ApplicationContext.class.getName()))
                .isFalse();
        assertThat(PackageClaims.claims(shared, Instant.class.getName())).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "io", "io.moduletest"})
    void thisLibraryIsNeverTheApplications(String name) {
        assertThat(PackageClaims.claims(name, CallRedirector.class.getName())).isFalse();
        assertThat(PackageClaims.claims(name, PackageClaimsTests.class.getName()))
                .isTrue();
    }
}
