package consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.verify;

import io.moduletest.ModuleTest;
import io.moduletest.web.Views;
import java.io.IOException;
import java.util.Map;
import org.htmlunit.WebClient;
import org.htmlunit.html.HtmlForm;
import org.htmlunit.html.HtmlPage;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.mockito.ArgumentMatchers;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.security.test.context.support.WithMockUser;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@ModuleTest({Pages.class, Security.class})
class PagesTests {

    @Autowired
    MockMvcTester mvc;

    @Autowired
    Notebook notebook;

    @Test
    void theChainRefusesAStranger() {
        assertThat(mvc.get().uri("/notes")).hasStatus(401);
    }

    @Test
    void aFutureIsServedAsJson() {
        assertThat(mvc.get().uri("/api/notes"))
                .bodyJson()
                .extractingPath("$[0].text")
                .isEqualTo("hello");
    }

    @Test
    @WithMockUser
    void aUserSubmitsTheForm(@Autowired WebClient browser) throws IOException {
        HtmlPage page = browser.getPage("/notes");
        HtmlForm form = page.getFormByName("add");
        form.getInputByName("text").type("new");
        form.getButtonByName("save").click();

        verify(notebook).add(ArgumentMatchers.argThat(note -> note.getText().equals("new")));
    }

    @Nested
    class WhenNested {

        @RepeatedTest(2)
        void aTemplateHasTheEnclosingModules() {
            assertThat(mvc.get().uri("/notes")).hasStatus(401);
        }
    }

    @Test
    void aFragmentRenders(@Autowired Views views) {
        assertThat(views.render("notes :: item", Map.of("notes", notebook.first()))
                        .select("li")
                        .text())
                .isEqualTo("hello");
    }
}
