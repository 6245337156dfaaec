package io.moduletest.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.i18n.LocaleContextHolder;

abstract class ViewsTests {

    private static final Map<String, ?> ONE_BOOK = Map.of("books", List.of(ControllerTests.EMMA));

    @Autowired
    Views views;

    @Test
    void rendersAPageWithItsMessages() {
        Document page = views.render("books/list", ONE_BOOK);

        assertThat(page.select("h1").text()).isEqualTo("Books");
        assertThat(page.select("table td").first().text()).isEqualTo("Emma");
    }

    @Test
    void followsTheTestsLocale() {
        LocaleContextHolder.setLocale(Locale.GERMAN);
        try {
            assertThat(views.render("books/list", ONE_BOOK).select("h1").text()).isEqualTo("Bücher");
        } finally {
            LocaleContextHolder.resetLocaleContext();
        }
    }

    @Test
    void keepsARowThatHasNoTable() {
        Document row = views.render("books/list :: row", ONE_BOOK);

        assertThat(row.select("body > tr > td").first().text()).isEqualTo("Emma");
        assertThat(row.select("h1")).isEmpty();
    }

    @Test
    void aFragmentMayBeEmpty() {
        assertThat(views.render("books/list :: none", ONE_BOOK).body().children())
                .isEmpty();
    }

    @Test
    void textStaysText() {
        assertThat(views.render("note", Map.of("text", "<b>é</b>")).select("p").text())
                .isEqualTo("<b>é</b>");
    }

    @Test
    void anUnknownViewNamesTheNearest() {
        assertThatIllegalStateException()
                .isThrownBy(() -> views.render("book/list", ONE_BOOK))
                .withMessage("There is no view 'book/list'. Did you mean 'books/list'?");
    }

    @Test
    void anUnknownFragmentNamesTheNearest() {
        assertThatIllegalStateException()
                .isThrownBy(() -> views.render("books/list :: rows", ONE_BOOK))
                .withMessage("The view 'books/list' has no fragment 'rows'. Did you mean 'row'?");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/books/list :: rows", "books/list.html :: rows"})
    void anUnknownFragmentIsFoundUnderAnyNameOfItsView(String view) {
        assertThatIllegalStateException()
                .isThrownBy(() -> views.render(view, ONE_BOOK))
                .withMessageEndingWith("Did you mean 'row'?");
    }

    @Test
    void aSelectorMaySelectNothingForThisModel() {
        assertThat(views.render("books/list :: table/tr", Map.of("books", List.of()))
                        .text())
                .isEmpty();
    }

    @Test
    void aRedirectIsNoPage() {
        assertThatIllegalStateException()
                .isThrownBy(() -> views.render("redirect:/books", Map.of()))
                .withMessageContaining("renders nothing");
    }
}
