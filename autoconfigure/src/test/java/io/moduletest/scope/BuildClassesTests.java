package io.moduletest.scope;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import io.moduletest.testing.ColdJvm;
import io.moduletest.time.Flusher;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.example.scanned.Meter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.core.io.ClassPathResource;

class BuildClassesTests {

    private static final String METER = "org/example/scanned/Meter.class";

    @TempDir
    Path build;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "common/target/classes",
                "common/build/classes/kotlin/main",
                "out/production/latest",
                "my module/target/common-1.0.jar",
                "common/build/libs/common-plain.jar",
                "target/project-local-repo/acme/common/1/common-1.jar"
            })
    void theOutputOfAModuleCounts(String root) throws IOException {
        assertThat(classesIn(write(root))).containsExactly(Meter.class.getName());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "common/target/test-classes",
                "common/build/classes/java/test",
                "common/build/classes/java/integrationTest",
                "out/test/common",
                "common/target/common-1.0-tests.jar",
                "common/build/libs/common-test-fixtures.jar",
                "app/target/dependency/guava.jar",
                "repository/acme/common/1/common-1.jar"
            })
    void testCodeAndLibrariesDoNot(String root) throws IOException {
        assertThat(classesIn(write(root))).isEmpty();
    }

    @Test
    void norDoesAJarThatBundlesLibraries() throws IOException {
        assertThat(classesIn(write(
                        "all/target/all.jar",
                        "META-INF/maven/a/a/pom.properties",
                        "META-INF/maven/b/b/pom.properties")))
                .isEmpty();
    }

    @Test
    void norDoesThisLibrary() {
        assertThat(BuildClasses.NAMES).doesNotContain(TestScope.class.getName());
    }

    @Test
    void anotherModuleIsOnTheTimeline() throws Exception {
        Path jar = write("common/target/common.jar");
        String path = jar + File.pathSeparator + System.getProperty("java.class.path");

        assertThat(ColdJvm.run(build, Main.class, "-cp", path).output()).contains("passed");
    }

    static final class Main {
        public static void main(String[] arguments) {
            Cases.pass(OtherModuleCase.class);
            System.out.println("passed");
        }
    }

    static class Anchor {}

    @ModuleTest(Anchor.class)
    static class OtherModuleCase {
        @Test
        void isVirtual(@Autowired Flusher flusher) {
            assertThat(Meter.millis()).isEqualTo(flusher.now().toEpochMilli());
        }
    }

    private static Set<String> classesIn(Path root) throws IOException {
        try (URLClassLoader loader = new URLClassLoader(new URL[] {root.toUri().toURL()}, null)) {
            return BuildClasses.list(loader);
        }
    }

    private Path write(String name, String... otherEntries) throws IOException {
        Path root = build.resolve(name);
        byte[] bytes = new ClassPathResource(METER).getContentAsByteArray();
        if (!name.endsWith(".jar")) {
            Files.createDirectories(root.resolve(METER).getParent());
            Files.write(root.resolve(METER), bytes);
            return root;
        }
        Files.createDirectories(root.getParent());
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(root), new Manifest())) {
            jar.putNextEntry(new JarEntry(METER));
            jar.write(bytes);
            for (String entry : otherEntries) {
                jar.putNextEntry(new JarEntry(entry));
            }
        }
        return root;
    }
}
