package consumer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import io.micrometer.core.instrument.MeterRegistry;
import io.moduletest.BeforeStart;
import io.moduletest.Missing;
import io.moduletest.ModuleTest;
import io.moduletest.Preset;
import io.moduletest.time.Flusher;
import jakarta.persistence.EntityManager;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

@ModuleTest(Notebook.class)
class NotebookTests {

    @Autowired
    Notebook notebook;

    @MockitoSpyBean
    Notebook spy;

    @BeforeStart
    static void stub(Notes notes) {
        when(notes.count()).thenReturn(3L);
    }

    @RepeatedTest(2)
    void infrastructureIsReal(
            @Autowired MeterRegistry meters,
            @Autowired EntityManager entityManager,
            @Autowired Fakes.Sent sent,
            @Autowired Flusher flusher) {
        Note note = new Note();
        note.setText("one");

        notebook.add(note);
        assertThat(sent.texts).isEmpty();
        flusher.flush();

        verify(entityManager).persist(note);
        assertThat(sent.texts).containsExactly("one");
        assertThat(meters.counter("notes").count()).isEqualTo(3);
    }

    @Test
    void anUnstubbedPageIsEmpty() {
        assertThat(notebook.first()).isEmpty();
        verify(spy).first();
    }

    @Nested
    @ModuleTest(value = Pages.class, missing = Missing.REAL, properties = "limits.notes=1")
    class WithItsController {

        @MockitoBean
        Outbox outbox;

        @Test
        @Preset("one-note")
        void theEnclosingInstanceSharesTheContext(@Autowired MockMvcTester mvc) {
            assertThat(mvc.get().uri("/api/notes")).hasBodyTextEqualTo("[{\"text\":\"one\"}]");
            verify(spy).first();
        }
    }
}
