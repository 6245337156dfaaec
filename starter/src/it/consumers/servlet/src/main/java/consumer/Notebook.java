package consumer;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.List;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.data.domain.PageRequest;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;

@Service
public class Notebook {

    @PersistenceContext
    EntityManager entityManager;

    private final Notes notes;

    private final Outbox outbox;

    private final ApplicationEventPublisher events;

    private final Limits limits;

    Notebook(Notes notes, Outbox outbox, ApplicationEventPublisher events, Limits limits, MeterRegistry meters) {
        this.notes = notes;
        this.outbox = outbox;
        this.events = events;
        this.limits = limits;
        meters.counter("notes").increment((double) notes.count());
    }

    @Transactional
    public void add(Note note) {
        entityManager.persist(note);
        events.publishEvent(note);
    }

    public List<Note> first() {
        return notes.findAll(PageRequest.ofSize(limits.notes())).getContent();
    }

    @Async
    @TransactionalEventListener
    public void added(Note note) {
        outbox.send(note.getText());
    }
}
