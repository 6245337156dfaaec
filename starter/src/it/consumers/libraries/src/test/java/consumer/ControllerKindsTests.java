package consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.BDDMockito.given;

import io.moduletest.ModuleTest;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.data.rest.webmvc.BasePathAwareController;
import org.springframework.data.rest.webmvc.PersistentEntityResourceAssembler;
import org.springframework.data.rest.webmvc.RepositoryRestController;
import org.springframework.graphql.data.method.annotation.Argument;
import org.springframework.graphql.data.method.annotation.QueryMapping;
import org.springframework.graphql.test.tester.GraphQlTester;
import org.springframework.graphql.test.tester.HttpGraphQlTester;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.ResponseBody;

class ControllerKindsTests {

    @Controller
    static class Queries {
        @Autowired
        Books books;

        @QueryMapping
        String title(@Argument("id") long id) {
            return books.findById(id).orElseThrow().title;
        }
    }

    @RepositoryRestController
    static class Loans {
        @Autowired
        Books books;

        @GetMapping("/books/{id}/copy")
        ResponseEntity<?> copy(@PathVariable("id") long id, PersistentEntityResourceAssembler assembler) {
            return ResponseEntity.ok(assembler.toFullResource(books.findById(id).orElseThrow()));
        }
    }

    @BasePathAwareController
    static class Status {
        @GetMapping("/status")
        @ResponseBody
        String status() {
            return "open";
        }
    }

    abstract static class WithEmma {
        @BeforeEach
        void stub(@Autowired Books books) {
            given(books.findById(1L)).willReturn(Optional.of(new Book(1L, "Emma")));
        }
    }

    @Nested
    @ModuleTest(Queries.class)
    class GraphQl extends WithEmma {
        @Test
        void hasBothTesters(@Autowired GraphQlTester direct, @Autowired HttpGraphQlTester overHttp) {
            for (GraphQlTester tester : List.of(direct, overHttp)) {
                tester.document("{ title(id: 1) }")
                        .execute()
                        .path("title")
                        .entity(String.class)
                        .isEqualTo("Emma");
            }
        }
    }

    @Nested
    @ModuleTest({Loans.class, Status.class})
    class DataRest extends WithEmma {
        @RepeatedTest(2)
        void servesItsControllersUnderTheBasePath(@Autowired MockMvcTester mvc) {
            assertThat(mvc.get().uri("/api/status")).hasStatusOk().bodyText().contains("open");

            assertThat(mvc.get().uri("/api/books/1/copy")).bodyText().contains("Emma", "/api/books/1/sequel");
        }

        @Test
        void exportsTheMockOfARepository(@Autowired MockMvcTester mvc) {
            assertThat(mvc.get().uri("/api/books/1")).bodyText().contains("Emma");
            assertThat(mvc.get().uri("/api/books/2")).hasStatus(404);
        }
    }
}
