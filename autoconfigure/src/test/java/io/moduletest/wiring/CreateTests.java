package io.moduletest.wiring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mockingDetails;

import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import jakarta.annotation.Resource;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;

/** The points that the collaborators of {@link ModuleSlice#create} reach. */
@ModuleTest(CreateTests.Subject.class)
class CreateTests {

    interface Rule {}

    interface Audit {}

    interface Mailer {}

    static class Subject {

        @Autowired(required = false)
        List<Rule> rules;

        @Autowired
        ObjectProvider<Audit> audit;

        @Resource(name = "mailer")
        Mailer mailer;
    }

    @Autowired
    ModuleSlice slice;

    @Test
    void severalOfOneTypeFillACollectionInTheirOrder() {
        Rule first = new Rule() {};
        Rule second = new Rule() {};

        Subject subject = slice.create(Subject.class, first, second);

        assertThat(subject.rules).containsExactly(first, second);
        assertThat(mockingDetails(subject.mailer).isMock()).isTrue();
    }

    @Test
    void aProviderGivesOne() {
        Audit audit = new Audit() {};

        assertThat(slice.create(Subject.class, audit).audit.getIfAvailable()).isSameAs(audit);
    }

    @Test
    void aNamedResourceTakesOne() {
        Mailer mailer = new Mailer() {};

        assertThat(slice.create(Subject.class, mailer).mailer).isSameAs(mailer);
    }

    @Test
    void nullIsRefused() {
        assertThatThrownBy(() -> slice.create(Subject.class, new Audit() {}, null))
                .hasMessageContainingAll("Collaborator 2 for Subject is null", "Leave it out");
    }
}
