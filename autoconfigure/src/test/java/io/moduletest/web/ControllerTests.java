package io.moduletest.web;

import static io.moduletest.testing.Cases.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.csrf;
import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.user;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.asyncDispatch;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.content;

import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import java.io.IOException;
import java.security.Principal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.htmlunit.WebClient;
import org.htmlunit.html.HtmlPage;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.data.domain.Pageable;
import org.springframework.format.Formatter;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.www.BasicAuthenticationFilter;
import org.springframework.stereotype.Controller;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.MvcResult;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.assertj.MvcTestResult;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.filter.OncePerRequestFilter;

@ModuleTest(
        value = {
            ControllerTests.Books.class,
            ControllerTests.Errors.class,
            ControllerTests.IsbnFormatter.class,
            ControllerTests.Stamp.class
        },
        properties = {
            "spring.thymeleaf.prefix=classpath:/web/templates/",
            "spring.messages.basename=web/messages",
            "spring.messages.fallback-to-system-locale=false",
            "spring.jackson.property-naming-strategy=SNAKE_CASE"
        })
class ControllerTests {

    public record Isbn(String digits) {}

    public record Book(@NotBlank String title, Isbn isbn, Integer pageCount) {}

    static final Book EMMA = new Book("Emma", new Isbn("123"), 474);

    interface Shelf {
        List<Book> all();

        Optional<Book> find(Isbn isbn);

        void add(Book book);
    }

    @Controller
    static class Books {
        @Autowired
        Shelf shelf;

        @GetMapping("/books")
        String list(Model model) {
            model.addAttribute("books", shelf.all());
            return "books/list";
        }

        @PostMapping("/books")
        String add(@Valid Book book) {
            shelf.add(book);
            return "redirect:/books";
        }

        @GetMapping("/api/books/{isbn}")
        @ResponseBody
        Book one(@PathVariable Isbn isbn) {
            return shelf.find(isbn).orElseThrow();
        }

        @GetMapping("/api/page")
        @ResponseBody
        int page(Pageable page) {
            return page.getPageNumber();
        }

        @GetMapping("/api/slow")
        @ResponseBody
        CompletableFuture<String> slow() {
            return CompletableFuture.supplyAsync(() -> "done", CompletableFuture.delayedExecutor(1, TimeUnit.MINUTES));
        }

        @GetMapping("/api/callable")
        @ResponseBody
        Callable<String> callable() {
            return () -> Instant.now().toString();
        }

        @GetMapping("/api/me")
        @ResponseBody
        String me(Principal principal, @AuthenticationPrincipal UserDetails user) {
            return principal.getName() + " " + user.getAuthorities();
        }
    }

    @RestControllerAdvice
    static class Errors {
        @ExceptionHandler
        ProblemDetail notFound(NoSuchElementException ex) {
            return ProblemDetail.forStatusAndDetail(HttpStatus.NOT_FOUND, "No such book");
        }
    }

    static class IsbnFormatter implements Formatter<Isbn> {
        @Override
        public Isbn parse(String text, Locale locale) {
            return new Isbn(text.replace("-", ""));
        }

        @Override
        public String print(Isbn isbn, Locale locale) {
            return "ISBN " + isbn.digits();
        }
    }

    static class Stamp extends OncePerRequestFilter {
        @Override
        protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
                throws ServletException, IOException {
            response.setHeader("X-Stamp", "yes");
            chain.doFilter(request, response);
        }
    }

    @Autowired
    MockMvcTester mvc;

    @Autowired
    Shelf shelf;

    @Test
    void servesJsonThroughTheModulesFormatterAndFilter() {
        given(shelf.find(new Isbn("123"))).willReturn(Optional.of(EMMA));

        MvcTestResult result = mvc.get().uri("/api/books/1-2-3").exchange();

        assertThat(result)
                .hasStatusOk()
                .hasHeader("X-Stamp", "yes")
                .bodyJson()
                .extractingPath("$.page_count")
                .isEqualTo(474);
        assertThat(result).bodyJson().convertTo(Book.class).isEqualTo(EMMA);
    }

    @Test
    void appliesTheModulesAdvice() {
        assertThat(mvc.get().uri("/api/books/9"))
                .hasStatus(HttpStatus.NOT_FOUND)
                .bodyJson()
                .extractingPath("$.detail")
                .isEqualTo("No such book");
    }

    @Test
    void bindsAndValidatesAForm() {
        assertThat(mvc.post().uri("/books").param("title", " ")).hasStatus(HttpStatus.BAD_REQUEST);
        verifyNoInteractions(shelf);

        assertThat(mvc.post()
                        .uri("/books")
                        .param("title", "Emma")
                        .param("isbn", "12-3")
                        .param("pageCount", "474"))
                .hasRedirectedUrl("/books");
        verify(shelf).add(EMMA);
    }

    @Test
    void rendersTheModelAndView() {
        given(shelf.all()).willReturn(List.of(EMMA));

        MvcTestResult result = mvc.get().uri("/books").exchange();

        assertThat(result).hasViewName("books/list").model().containsEntry("books", List.of(EMMA));
        assertThat(result).bodyText().contains("<h1>Books</h1>", "ISBN 123");
    }

    @Test
    void resolvesAPageable() {
        assertThat(mvc.get().uri("/api/page?page=3")).hasBodyTextEqualTo("3");
    }

    @Test
    void waitingForAFutureDrivesTheFlusher(@Autowired Flusher flusher) {
        Instant start = flusher.now();

        assertThat(mvc.get().uri("/api/slow")).hasBodyTextEqualTo("done");
        assertThat(flusher.now()).isEqualTo(start.plusSeconds(60));
        assertThat(mvc.get().uri("/api/callable"))
                .hasBodyTextEqualTo(flusher.now().toString());
    }

    @Test
    void theTestCanCompleteAFutureItself(@Autowired MockMvc mockMvc, @Autowired Flusher flusher) throws Exception {
        MvcResult started = mockMvc.perform(get("/api/slow")).andReturn();
        assertThat(flusher.pending()).hasSize(1);

        flusher.advance(Duration.ofMinutes(1));

        mockMvc.perform(asyncDispatch(started)).andExpect(content().string("done"));
    }

    @Test
    @WithMockUser("ada")
    void withoutAChainTheUserStillReachesTheController() {
        assertThat(mvc.get().uri("/api/me")).hasBodyTextEqualTo("ada [ROLE_USER]");
    }

    @Test
    @WithMockUser("ada")
    void withoutAChainARequestMayBringItsOwnUser() {
        assertThat(mvc.get().uri("/api/me").with(user("bob"))).hasBodyTextEqualTo("bob [ROLE_USER]");
        assertThat(mvc.get().uri("/api/me")).hasBodyTextEqualTo("ada [ROLE_USER]");
    }

    @Test
    void theWaitIsUnlimitedInAWayThatSpring6Reads(@Autowired MockMvc mockMvc) throws Exception {
        assertThat(asyncTimeout(mockMvc)).isEqualTo(-1);
    }

    private static long asyncTimeout(MockMvc mockMvc) throws Exception {
        return mockMvc.perform(get("/api/callable"))
                .andReturn()
                .getRequest()
                .getAsyncContext()
                .getTimeout();
    }

    @Nested
    @ModuleTest(properties = "module-test.time.mode=real")
    class InRealTime {
        @Test
        void theWaitKeepsItsLimit(@Autowired MockMvc mockMvc) throws Exception {
            assertThat(asyncTimeout(mockMvc)).isPositive();
        }
    }

    @Nested
    @ModuleTest(properties = "module-test.redirect=false")
    class WithoutRedirection {
        @Test
        void theWaitKeepsItsLimit(@Autowired MockMvc mockMvc) throws Exception {
            assertThat(asyncTimeout(mockMvc)).isPositive();
        }
    }

    @Nested
    class WithAMockitoBeanForItsFilter {
        @MockitoBean
        Stamp stamp;

        @Test
        void theRequestIsNotSwallowed() {
            assertThat(mvc.get().uri("/api/page?page=3"))
                    .hasBodyTextEqualTo("3")
                    .doesNotContainHeader("X-Stamp");
        }
    }

    @Test
    void theBrowserOpensNoConnection(@Autowired WebClient browser) throws IOException {
        HtmlPage page = browser.getPage("/books");

        assertThat(page.querySelector("h1").asNormalizedText()).isEqualTo("Books");
    }

    interface Tokens {}

    static class TokenFilter extends OncePerRequestFilter {
        @Autowired
        Tokens tokens;

        @Override
        protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain) {
            throw new AssertionError("This filter is outside the module");
        }
    }

    @Configuration
    static class Security {
        @Bean
        SecurityFilterChain chain(HttpSecurity http, TokenFilter tokens) {
            return http.authorizeHttpRequests(requests -> requests.requestMatchers(HttpMethod.POST)
                            .hasRole("ADMIN")
                            .anyRequest()
                            .authenticated())
                    .httpBasic(Customizer.withDefaults())
                    .addFilterBefore(tokens, BasicAuthenticationFilter.class)
                    .build();
        }
    }

    @Nested
    @ModuleTest(Security.class)
    class Secured {
        @RepeatedTest(2)
        void refusesAStrangerThoughAFilterIsAMock() {
            assertThat(mvc.get().uri("/books")).hasStatus(HttpStatus.UNAUTHORIZED);
        }

        @Test
        @WithMockUser("ada")
        void letsAUserRead() {
            assertThat(mvc.get().uri("/api/me")).hasBodyTextEqualTo("ada [ROLE_USER]");
            assertThat(mvc.post().uri("/books").param("title", "Emma").with(csrf()))
                    .hasStatus(HttpStatus.FORBIDDEN);
        }

        @Test
        @WithMockUser(roles = "ADMIN")
        void letsAnAdministratorWrite() {
            assertThat(mvc.post().uri("/books").param("title", "Emma").with(csrf()))
                    .hasRedirectedUrl("/books");
        }
    }

    @ModuleTest(IsbnFormatter.class)
    static class NoControllerCase {
        @Autowired
        MockMvc mvc;

        @Test
        void test() {}
    }

    @Test
    void aForgottenControllerIsNotAnEmptySite() {
        assertThat(failureOf(NoControllerCase.class))
                .hasMessageContaining("It comes with a controller: add one to @ModuleTest.");
    }
}
