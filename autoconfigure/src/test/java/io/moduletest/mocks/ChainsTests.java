package io.moduletest.mocks;

import static io.moduletest.mocks.MocksHarness.mockOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.when;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import java.io.IOException;
import java.net.URI;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.mock.http.client.MockClientHttpRequest;
import org.springframework.mock.http.client.MockClientHttpResponse;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.mock.web.MockFilterChain;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.mock.web.server.MockServerWebExchange;
import org.springframework.web.filter.OncePerRequestFilter;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import org.springframework.web.servlet.HandlerInterceptor;
import reactor.core.publisher.Mono;

class ChainsTests {

    @RegisterExtension
    final MocksHarness harness = new MocksHarness();

    private final MockHttpServletRequest request = new MockHttpServletRequest();
    private final MockHttpServletResponse response = new MockHttpServletResponse();

    private <T> T mock(Class<T> type) {
        return mockOf(harness.open(""), type, "link");
    }

    @ParameterizedTest
    @ValueSource(classes = {Filter.class, OncePerRequestFilter.class})
    void aServletFilterPassesTheRequestAndTheFailureOn(Class<? extends Filter> type) throws Exception {
        Filter filter = mock(type);
        MockFilterChain chain = new MockFilterChain();
        FilterChain failing = (in, out) -> {
            throw new IOException("downstream");
        };

        filter.doFilter(request, response, chain);

        assertThat(chain.getRequest()).isSameAs(request);
        assertThatThrownBy(() -> filter.doFilter(request, response, failing)).isInstanceOf(IOException.class);
    }

    @Test
    void aHandlerInterceptorLetsTheRequestThroughUnlessDeclaredOtherwise() throws Exception {
        HandlerInterceptor refusing = harness.mock(HandlerInterceptor.class, "{ call: preHandle, returns: false }");

        assertThat(mock(HandlerInterceptor.class).preHandle(request, response, this))
                .isTrue();
        assertThat(refusing.preHandle(request, response, this)).isFalse();
    }

    @Test
    void clientAndReactiveLinksReturnWhatTheRestReturns() throws IOException {
        ClientHttpResponse blocking = new MockClientHttpResponse();
        Mono<Void> handled = Mono.never();
        Mono<ClientResponse> exchanged =
                Mono.just(ClientResponse.create(HttpStatus.OK).build());
        ClientRequest outgoing =
                ClientRequest.create(HttpMethod.GET, URI.create("/")).build();

        assertThat(mock(ClientHttpRequestInterceptor.class)
                        .intercept(new MockClientHttpRequest(), new byte[0], (sent, body) -> blocking))
                .isSameAs(blocking);
        assertThat(mock(WebFilter.class)
                        .filter(MockServerWebExchange.from(MockServerHttpRequest.get("/")), exchange -> handled))
                .isSameAs(handled);
        assertThat(mock(ExchangeFilterFunction.class).filter(outgoing, sent -> exchanged))
                .isSameAs(exchanged);
    }

    @Test
    void linksCanBeJoined() {
        Mono<ClientResponse> exchanged = Mono.never();
        ExchangeFilterFunction both = mock(ExchangeFilterFunction.class).andThen(mock(ExchangeFilterFunction.class));
        ClientRequest outgoing =
                ClientRequest.create(HttpMethod.GET, URI.create("/")).build();

        assertThat(both.apply(sent -> exchanged).exchange(outgoing)).isSameAs(exchanged);
    }

    @Test
    void stubbingALinkDoesNotRunTheRest() {
        WebFilter filter = mock(WebFilter.class);
        MockServerWebExchange exchange = MockServerWebExchange.from(MockServerHttpRequest.get("/"));
        WebFilterChain chain = next -> {
            throw new AssertionError("passed on");
        };

        when(filter.filter(exchange, chain)).thenReturn(Mono.empty());

        assertThat(filter.filter(exchange, chain).blockOptional()).isEmpty();
    }
}
