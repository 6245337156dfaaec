package io.moduletest.setup;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.ActiveProfiles;
import org.springframework.test.context.ActiveProfilesResolver;
import org.springframework.test.context.TestPropertySource;

/** The profile {@code test} ranks as under {@code @SpringBootTest} with the application's profiles and then {@code test} in {@code @ActiveProfiles}. */
class ProfileOrderTests {

    private static final String LOCATION = "spring.config.location=classpath:setup/profiles/";

    private static final String FILE = "profile-order.file";

    private static final String EXPECTED = "profile-order.expected";

    private static List<String> seen;

    @AfterEach
    void clear() {
        System.clearProperty(FILE);
        System.clearProperty(EXPECTED);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        application | PlainCase      | test           | true
        fallback    | PlainCase      | test           | true
        active      | PlainCase      | dev cloud test | true
        include     | PlainCase      | dev test       | true
        group       | PlainCase      | cloud dev test | true
        own         | PlainCase      | dev test extra | true
        early       | PlainCase      | dev test       | true
        resolved    | PlainCase      | dev test       | true
        unresolved  | PlainCase      | dev test       | true
        unfiltered  | PlainCase      | test           | true
        included    | PlainCase      | dev test       | false
        grouped     | PlainCase      | cloud dev test | false
        active      | PropertiesCase | cloud test     | true
        include     | InlinedCase    | dev cloud test | true
        active      | FileCase       | cloud test     | true
        active      | AnnotatedCase  | test extra     | true
        include     | AnnotatedCase  | dev test extra | true
        active      | BothCase       | cloud test extra | true
        """)
    void profilesAndFilesRankAsInBoot(String file, String test, String profiles, boolean bootCanRankThem)
            throws Exception {
        System.setProperty(FILE, file);
        System.setProperty(EXPECTED, profiles);
        // Where the application itself activates 'test' too early, Boot is asked without that file.
        Cases.pass(Class.forName(getClass().getName() + "$" + test));
        List<String> ours = seen;
        System.setProperty(FILE, bootCanRankThem ? file : "application");
        Cases.pass(BootCase.class);

        assertThat(ours).isEqualTo(seen).startsWith(profiles, profiles.endsWith("extra") ? "extra" : "test");
    }

    @Configuration(proxyBeanMethods = false)
    static class Nothing {}

    @TestPropertySource(
            properties = {LOCATION, "spring.config.additional-location=classpath:setup/profiles/${" + FILE + "}.yml"})
    abstract static class Look {
        @Test
        void look(@Autowired ConfigurableEnvironment environment) {
            seen = Stream.concat(
                            Stream.of(
                                    String.join(" ", environment.getActiveProfiles()),
                                    environment.getProperty("winner")),
                            environment.getPropertySources().stream()
                                    .map(source -> source.getName().replaceFirst(" via .*", ""))
                                    .filter(name -> name.contains("profiles/application-")
                                            || name.startsWith("system")
                                            || name.startsWith("Inlined")))
                    .toList();
        }
    }

    static class Expected implements ActiveProfilesResolver {
        @Override
        public String[] resolve(Class<?> testClass) {
            return System.getProperty(EXPECTED).split(" ");
        }
    }

    @SpringBootTest(classes = Nothing.class, webEnvironment = SpringBootTest.WebEnvironment.NONE)
    @ActiveProfiles(resolver = Expected.class)
    @DirtiesContext
    static class BootCase extends Look {}

    @ModuleTest(Nothing.class)
    static class PlainCase extends Look {}

    @ModuleTest(properties = "spring.profiles.active=cloud")
    static class PropertiesCase extends PlainCase {}

    @TestPropertySource(properties = "spring.profiles.active=cloud")
    static class InlinedCase extends PlainCase {}

    @TestPropertySource("classpath:setup/profiles/cloud.properties")
    static class FileCase extends PlainCase {}

    @ActiveProfiles("extra")
    static class AnnotatedCase extends PlainCase {}

    @ActiveProfiles("extra")
    static class BothCase extends PropertiesCase {}
}
