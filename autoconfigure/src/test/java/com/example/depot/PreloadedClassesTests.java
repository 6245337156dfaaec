package com.example.depot;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.ClassPathResource;

class PreloadedClassesTests {

    @Test
    void theListFitsTheVersionsThatTheLibraryIsBuiltWith() throws IOException {
        List<ClassPathResource> listed = new ClassPathResource("io/moduletest/integration/sql/jpa-classes.list")
                .getContentAsString(StandardCharsets.UTF_8)
                .lines()
                .map(line -> line.replace('.', '/').split(" ", -1))
                .flatMap(names -> Arrays.stream(names)
                        .skip(1)
                        .map(name -> new ClassPathResource(names[0] + "/" + name + ".class")))
                .toList();

        assertThat(listed.stream().filter(type -> !type.exists()).count())
                .as("classes that are gone; the benchmark's scenario 'preload' writes a new list")
                .isLessThan(listed.size() / 20);
    }
}
