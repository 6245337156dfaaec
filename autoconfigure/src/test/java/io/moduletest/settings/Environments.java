package io.moduletest.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.springframework.boot.context.config.ConfigDataEnvironmentPostProcessor;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.util.FileSystemUtils;

/** Loads YAML through Spring Boot, with the profile {@code test}, as a module test does. */
public final class Environments {

    private Environments() {}

    public static ConfigurableEnvironment of(String yaml) {
        return of(yaml.getBytes(StandardCharsets.UTF_8));
    }

    static ConfigurableEnvironment of(byte[] yaml) {
        try {
            Path folder = Files.createTempDirectory("settings");
            try {
                return at("file:" + Files.write(folder.resolve("application-test.yml"), yaml));
            } finally {
                FileSystemUtils.deleteRecursively(folder);
            }
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    static ConfigurableEnvironment at(String location) {
        return at(location, ConfigFiles.resourceLoader());
    }

    static ConfigurableEnvironment at(String location, ResourceLoader loader) {
        ConfigurableEnvironment environment = new StandardEnvironment();
        environment
                .getPropertySources()
                .addFirst(new MapPropertySource("location", Map.of("spring.config.location", location)));
        ConfigDataEnvironmentPostProcessor.applyTo(environment, loader, null, "test");
        return environment;
    }

    public static SliceSettings settings(String yaml, String... presets) {
        return SliceSettings.of(of(yaml), List.of(presets));
    }

    /** The message with which the file is refused. */
    static String refusalOf(String yaml, String... presets) {
        Throwable failure = catchThrowable(() -> settings(yaml, presets));
        assertThat(failure).isInstanceOf(IllegalStateException.class);
        return failure.getMessage();
    }
}
