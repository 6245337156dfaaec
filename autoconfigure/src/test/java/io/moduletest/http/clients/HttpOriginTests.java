package io.moduletest.http.clients;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpOriginTests {

    @ParameterizedTest
    @CsvSource({
        "HTTPS://LocalHost:443/a, https://localhost",
        "http://localhost:80?a=b, http://localhost",
        "http://localhost:443, http://localhost:443",
        "http://user:p%40ss@localhost:81/a@b, http://localhost:81",
        "http://my_service.localhost:81/{id}, http://my_service.localhost:81",
        "http://[::1]/a, http://[::1]",
        "http://[::1]:81/a, http://[::1]:81"
    })
    void isTheSameHoweverItIsSpelled(String url, String origin) {
        assertThat(HttpOrigin.at(url)).hasToString(origin).isEqualTo(HttpOrigin.at(origin));
    }

    @ParameterizedTest
    @CsvSource({"/relative", "next?to=http://localhost", "file:///a", "''"})
    void onlyAnAbsoluteHttpUrlHasOne(String url) {
        assertThat(HttpOrigin.at(url)).isNull();
    }

    @Test
    void aRefusalShowsNoPassword() {
        assertThat(RequestRoute.describe("GET", "http://user:secret@localhost/a@b"))
                .isEqualTo("GET http://****@localhost/a@b");
    }
}
