package io.moduletest.settings;

import static io.moduletest.settings.Environments.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MistakesTests {

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            mokcs: {}                                        | Unknown key 'mokcs' in module-test. Did you mean 'mocks'?
            verbose: maybe                                   | 'verbose' must be true or false, not 'maybe'.
            time: 5                                          | Expected time with keys such as 'mode', but found '5'.
            time.mode: virtaul                               | Did you mean 'virtual'?
            time.zone: Europe/Berlim                         | Did you mean 'Europe/Berlin'?
            time.start: 01/02/2030                           | 'start' must be a local time such as
            time.start: 2030-02-30                           | 'start' must be a local time such as
            time.timeout: 0s                                 | 'timeout' must be longer than zero.
            time.timeout: -1s                                | 'timeout' must be a duration
            time.timeout: soon                               | 'timeout' must be a duration
            time.max-tasks: 0                                | a whole number of at least 1
            time.packages: com.acme.*                        | is not a package name
            time.zone: ${nowhere}                            | Could not resolve placeholder 'nowhere'
            time: { max-tasks: 1, maxTasks: 2 }              | Duplicate key 'max-tasks'
            mocks.A: { returns: 1 }                          | The answer has no 'call'.
            mocks.A: { call: a, return: 1 }                  | Did you mean 'returns'?
            mocks.A: { call: a, returns: 1, throws: B }      | cannot have both 'returns' and 'throws'
            mocks.A: { call:a }                              | Put a space after the colon.
            mocks.A: { call: a, message: m }                 | add 'throws'
            mocks.A: { call: a, then: [1] }                  | Expected a step of 'then' with keys such as 'returns'
            mocks.A: { call: * }                             | Write the wildcard in quotes
            fixtures.a: !!java.io.File x                     | The tag '!!java.io.File' is not supported
            fixtures.a: !!binary aGk=                        | The tag '!!binary' is not supported
            fixtures.a: { [1]: 2 }                           | A key must be text
            fixtures.a: &a [*a]                              | has no complete anchor
            fixtures.a: { <<: 1 }                            | '<<' merges a mapping
            http.a.ulr: x                                    | Did you mean 'url'?
            http.a.url: api.example.com                      | 'url' must be an http or https URL
            http.a.url-property: http://a.example            | takes the name of a property
            http.a.mappings: nowhere                         | There are no mappings at 'nowhere'.
            http.a.stubs: { status: 200 }                    | The stub has no 'request'.
            http.a.stubs: { request: /x }                    | it needs a method and a path
            http.a.stubs: { request: GTE /x }                | Did you mean 'GET'?
            http.a.stubs: { request: GET x }                 | the path must start with '/'
            http.a.stubs: { request: GET /x HTTP/1.1 }       | the path holds a space
            http.a.stubs: { request: "GET /{x" }             | braces must hold the name of a variable
            http.a.stubs: { request: GET /100% }             | '%' must start an escape
            http.a.stubs: { request: GET /{x} }              | put quotes around a value
            http.a.stubs: { request: GET /, status: 2000 }   | 'status' must be a whole number from 200 to 599, not '2000'.
            http.a.stubs: { request: GET /, times: -1 }      | 'times' must be a whole number of at least 0
            http.a.stubs: { request: GET /, body-file: no }  | The body-file 'no' does not exist.
            http.a.stubs: { request: GET /, body-file: settings } | is not a readable file
            http.a.stubs: { request: GET /, fault: empty }   | Unknown fault 'empty'.
            http.a.stubs: { request: GET /, status: 204, body: x }           | cannot have a body
            http.a.stubs: { request: GET /, fault: empty-response, body: x } | takes the place of the response
            http.a.stubs: { request: GET /, headers: { A: "x\\ny" } }        | must be one line of text
            http.a.stubs: { request: GET /, headers: { A B: x } }            | not a valid name for a header
            http: { a.url: "https://x.example", b.url: "HTTPS://X.example:443/v2" } | both have the origin https://x.example.
            http: { a.url-property: p, b.url-property: p }   | both have the url-property 'p'
            presets.p.http.a.stubs: { request: GET / }       | Unknown service 'a'.
            presets.p.properties.spring.profiles.active: x   | A preset cannot set 'spring.profiles.active'
            """)
    void namesTheFileTheLineAndTheCause(String line, String message) {
        assertThat(refusalOf("# A comment\nmodule-test:\n  " + line + "\n"))
                .startsWith("application-test.yml:3: ")
                .contains(message);
    }

    @Test
    void refusesAnUnknownKeyThatYieldsNoProperty() {
        assertThat(refusalOf("module-test:\n  bogus: {}")).startsWith("application-test.yml:2: Unknown key 'bogus'");
    }

    @Test
    void refusesAMisspeltRoot() {
        assertThat(refusalOf("a: 1\nmodule-tests:\n  mocks: {}"))
                .isEqualTo("application-test.yml:2: Unknown key 'module-tests'. Did you mean 'module-test'?");
    }

    @Test
    void refusesAPresetsStubsForAServiceThatPassesThrough() {
        String yaml = """
                module-test:
                  http.a: { url-property: a, passthrough: true }
                  presets.down.http.a.stubs: { request: GET /, status: 503 }
                """;

        assertThat(refusalOf(yaml, "down"))
                .startsWith("application-test.yml:3: ")
                .contains("passthrough: false");
    }

    @Test
    void namesATab() {
        assertThat(refusalOf("module-test:\n  time:\n\tzone: UTC"))
                .isEqualTo("application-test.yml:3: YAML does not allow a tab here. Indent with spaces.");
    }

    @Test
    void namesBothLinesOfADuplicateKey() {
        assertThat(refusalOf("module-test:\n  mocks:\n    A: []\n    B: []\n    A: []"))
                .isEqualTo("application-test.yml:5: Duplicate key 'A': it is also at application-test.yml:3."
                        + " Merge the two.");
    }

    @Test
    void namesALegacyCodePage() {
        byte[] file = "a: 1\r\nb: 2\r\nname: Caf\u00e9\r\n".getBytes(StandardCharsets.ISO_8859_1);

        assertThatIllegalStateException()
                .isThrownBy(() -> Environments.of(file))
                .withMessageStartingWith("application-test.yml:3: The byte 0xE9 is not valid UTF-8.")
                .withMessageContaining("save it as UTF-8");
    }

    @Test
    void namesIndentationWithNoBreakSpaces() {
        assertThat(refusalOf("module-test:\n\u00a0\u00a0verbose: true"))
                .startsWith("application-test.yml:2: The line is indented with the invisible character U+00A0.");
    }

    @Test
    void aWrongIndentationIsNotIgnored() {
        assertThatIllegalStateException()
                .isThrownBy(() -> Environments.settings("module-test:\nmocks:\n  A: { call: a, returns: 1 }"))
                .withMessage("application-test.yml:2: 'mocks' is at the top level. Indent it under 'module-test:'.");
        assertThatIllegalStateException()
                .isThrownBy(() -> Environments.settings(
                        "spring:\n  module-test:\n    http:\n      a: { stubs: [{ request: GET / }] }"))
                .withMessage(
                        "application-test.yml:2: 'module-test' is indented under 'spring'. Move it to the top level.");
    }

    @Test
    void theApplicationMayHaveKeysOfTheSameNames() {
        assertThat(Environments.settings("mocks: { mail: { enabled: true } }\nhttp: { client: { stubs: true } }")
                        .mocks())
                .isEmpty();
        assertThat(Environments.settings("mocks: &all { A: { call: a, returns: 1 } }\nmodule-test: { mocks: *all }")
                        .mocks())
                .hasSize(1);
    }
}
