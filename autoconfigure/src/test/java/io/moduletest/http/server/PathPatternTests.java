package io.moduletest.http.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PathPatternTests {

    @ParameterizedTest
    @CsvSource({
        "/a, /a, true",
        "/a, /a/, false",
        "/a.b, /aXb, false",
        "/a+b, /a%2Bb, true",
        "/a b, /a+b, false",
        "/a%20b, /a%20b, true",
        "/100%, /100%25, true",
        "/a/b, /a%2Fb, false",
        "/a%2Ab, /aXb, false",
        "/{id}, /, false",
        "/{id}, /a/b, false",
        "/{id}.json, /7.json, true",
        "/*.png, /a/b.png, false",
        "/a/**, /a, true",
        "/a/**, /ab, false",
        "/a/**/z, /a/z, true",
        "/a/**/z, /a/b/c/z, true",
        "/**, /, true"
    })
    void matches(String pattern, String path, boolean expected) {
        assertThat(new PathPattern(pattern).match(path) != null).isEqualTo(expected);
    }

    @Test
    void anyTextSurvivesAsAVariable() {
        Random random = new Random(6);
        int[] alphabet = "a/%+ ?#{}*\n.é€😀2F".codePoints().toArray();
        for (int i = 0; i < 500; i++) {
            int[] points = random.ints(1 + random.nextInt(8), 0, alphabet.length)
                    .map(index -> alphabet[index])
                    .toArray();
            String text = new String(points, 0, points.length);
            String encoded = URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");

            assertThat(new PathPattern("/a/{x}/b").match("/a/" + encoded + "/b"))
                    .isEqualTo(Map.of("x", text));
        }
    }
}
