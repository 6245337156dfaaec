package io.moduletest.http.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.settings.ResponseSettings;
import io.moduletest.settings.yaml.SourceLocation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;

class BodyFileTypeTests {

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a.txt  | UTF-8      | Zürich                                             | text/plain;charset=UTF-8
            a.csv  | ISO-8859-1 | Zürich                                             | text/csv
            a.txt  | UTF-16     | Zürich                                             | text/plain;charset=UTF-16
            a.txt  | UTF-16LE   | Bern                                               | text/plain
            a.json | UTF-8      | "Zürich"                                           | application/json
            a.json | UTF-16     | "Zürich"                                           | application/json;charset=UTF-16
            a.xml  | UTF-8      | <a>ü</a>                                           | application/xml;charset=UTF-8
            a.xml  | ISO-8859-1 | <?xml version='1.0' encoding='iso-8859-1'?><a>ü</a> | application/xml;charset=ISO-8859-1
            a.xml  | ISO-8859-1 | <?xml version='1.0' encoding='UTF-8'?><a>ü</a>      | application/xml
            a.xml  | UTF-8      | <?xml version='1.0' encoding='UTF-16'?><a>xx</a>    | application/xml
            """)
    void namesOnlyACharsetThatTheFileHas(String name, String charset, String text, String type, @TempDir Path folder)
            throws Exception {
        Resource file = new FileSystemResource(Files.write(folder.resolve(name), text.getBytes(charset)));
        ResponseSettings settings =
                new ResponseSettings(200, Map.of(), null, file, Duration.ZERO, null, new SourceLocation("test", 1));

        assertThat(DeclaredResponses.of(settings)
                        .build()
                        .getHeaders()
                        .getHeader("Content-Type")
                        .firstValue())
                .isEqualTo(type);
    }
}
