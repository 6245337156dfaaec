package io.moduletest.mocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyString;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;

import jakarta.persistence.EntityManager;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.Caching;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.mongodb.core.ExecutableFindOperation;
import org.springframework.data.repository.reactive.ReactiveCrudRepository;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;

/** A mock returns no null where the real thing never would. */
@SuppressWarnings("unchecked")
class LibraryContractTests {

    @RegisterExtension
    final MocksHarness harness = new MocksHarness();

    record Tome(String title) {}

    interface Tomes extends JpaRepository<Tome, Long> {
        Tome saveDraft(Tome tome);
    }

    interface ReactiveTomes extends ReactiveCrudRepository<Tome, Long> {}

    interface TomeQuery {
        TomeQuery narrowed();

        interface Maker {
            Maker titled(String title);

            TomeQuery build();
        }
    }

    private final Tome emma = new Tome("Emma");

    private <T> T mock(Class<T> type) {
        return MocksHarness.mockOf(harness.open(""), type, "bean");
    }

    private static Integer count(JdbcClient jdbc, String sql, int id) {
        return jdbc.sql(sql).param(id).query(Integer.class).single();
    }

    @Test
    void savingReturnsWhatItWasGiven() {
        Tomes tomes = mock(Tomes.class);
        ReactiveTomes reactive = mock(ReactiveTomes.class);

        assertThat(List.of(
                        tomes.save(emma),
                        tomes.saveAndFlush(emma),
                        reactive.save(emma).block(),
                        mock(EntityManager.class).merge(emma)))
                .containsOnly(emma);
        assertThat(List.of(
                        tomes.saveAll(Set.of(emma)),
                        reactive.saveAll(List.of(emma)).collectList().block(),
                        reactive.saveAll(Mono.just(emma)).collectList().block()))
                .containsOnly(List.of(emma));
        assertThat(tomes.saveDraft(emma)).isNull();
    }

    @Test
    void stubbingStillWinsOverThat() {
        Tomes tomes = mock(Tomes.class);
        given(tomes.save(any())).willReturn(new Tome("saved"));

        assertThat(tomes.save(emma).title()).isEqualTo("saved");
    }

    @Test
    void onlyABuilderOfTheApplicationReturnsItself() {
        TomeQuery.Maker maker = mock(TomeQuery.Maker.class);

        assertThat(maker.titled("Emma")).isSameAs(maker);
        assertThat(maker.build()).isNull();
        assertThat(mock(TomeQuery.class).narrowed()).isNull();
    }

    @Test
    void aLibrarysBuilderBuildsAMock() {
        RestClient.Builder builder = mock(RestClient.Builder.class);

        assertThat(builder.baseUrl("/").build()).isNotNull().isSameAs(builder.build());
    }

    @Test
    void anUnstubbedChainRunsToItsEnd() {
        assertThat(mock(JdbcClient.class).sql("a").param(1).query(Tome.class).list())
                .isEmpty();
        assertThat(mock(RestClient.class)
                        .post()
                        .uri("/a")
                        .body(emma)
                        .retrieve()
                        .toBodilessEntity()
                        .getStatusCode()
                        .value())
                .isEqualTo(200);
        assertThat(mock(WebClient.class)
                        .get()
                        .uri("/a")
                        .retrieve()
                        .bodyToMono(Tome.class)
                        .block())
                .isNull();
        assertThat(mock(EntityManager.class)
                        .createQuery("a", Tome.class)
                        .setParameter(1, 2)
                        .getResultList())
                .isEmpty();
        assertThat(mock(ExecutableFindOperation.class)
                        .query(Tome.class)
                        .inCollection("tomes")
                        .all())
                .isEmpty();
    }

    @Test
    void chainsWithOtherArgumentsAreStubbedApart() {
        JdbcClient jdbc = mock(JdbcClient.class);
        given(jdbc.sql(anyString()).query(Integer.class).single()).willReturn(9);
        given(jdbc.sql("a").param(1).query(Integer.class).single()).willReturn(1);
        given(jdbc.sql("a").param(2).query(Integer.class).single()).willReturn(2);
        verifyNoInteractions(jdbc);

        assertThat(Arrays.asList(count(jdbc, "a", 1), count(jdbc, "a", 2), count(jdbc, "b", 1), count(jdbc, "a", 3)))
                .containsExactly(1, 2, 9, 0);
    }

    @Test
    void aChainIsVerifiedWithItsArguments() {
        JdbcClient jdbc = mock(JdbcClient.class);
        count(jdbc, "a", 1);

        verify(jdbc.sql("a").param(1).query(Integer.class)).single();
        verify(jdbc.sql(anyString())).param(1);
        verify(jdbc.sql("a").param(2), never()).query(Integer.class);
        verify(jdbc.sql("b"), never()).param(1);
        verify(jdbc).sql(anyString());
    }

    @Test
    void aStepCanBeReplacedAndAResetForgetsThem() {
        RestClient rest = mock(RestClient.class);
        given(rest.get().uri("/tomes/{id}", 1).retrieve().body(Tome.class)).willReturn(emma);
        RestClient.RequestBodyUriSpec own = Mockito.mock(RestClient.RequestBodyUriSpec.class);
        given(rest.post()).willReturn(own);

        assertThat(rest.get().uri("/tomes/{id}", 1).retrieve().body(Tome.class)).isSameAs(emma);
        assertThat(rest.post()).isSameAs(own);
        Mockito.reset(rest);
        assertThat(rest.get().uri("/tomes/{id}", 1).retrieve().body(Tome.class)).isNull();
    }

    @Test
    void aStepHasTheDeclaredAnswersOfItsType() {
        SliceMocks mocks = harness.open(
                "mocks: { org.springframework.jdbc.core.simple.JdbcClient.StatementSpec: { call: update, returns: 3 } }");

        assertThat(MocksHarness.mockOf(mocks, JdbcClient.class, "jdbc")
                        .sql("a")
                        .param(1)
                        .update())
                .isEqualTo(3);
    }

    @RequestMapping(path = "/a", method = RequestMethod.PUT)
    interface Annotated {
        @Caching(evict = @CacheEvict("a"))
        @Transactional(rollbackFor = Error.class, timeout = 3)
        void run(@Qualifier("b") String argument);
    }

    @Test
    void aMockShowsTheAnnotationsOfItsType() throws Exception {
        Class<?> type = mock(Annotated.class).getClass();
        Method declared = Annotated.class.getMethod("run", String.class);

        assertThat(type.getAnnotations()).isEqualTo(Annotated.class.getAnnotations());
        assertThat(type.getMethod("run", String.class).getAnnotations()).isEqualTo(declared.getAnnotations());
        assertThat(type.getMethod("run", String.class).getParameterAnnotations())
                .isEqualTo(declared.getParameterAnnotations());
    }
}
