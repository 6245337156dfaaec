package consumer;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;

import io.github.resilience4j.retry.RetryRegistry;
import io.github.resilience4j.retry.annotation.Retry;
import io.moduletest.ModuleTest;
import io.moduletest.time.Flusher;
import java.time.Instant;
import java.util.function.Supplier;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.cloud.client.circuitbreaker.CircuitBreakerFactory;
import org.springframework.cloud.client.circuitbreaker.ReactiveCircuitBreakerFactory;
import org.springframework.cloud.openfeign.FallbackFactory;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.web.bind.annotation.GetMapping;
import reactor.core.publisher.Mono;

/** Spring Cloud's circuit breakers, and what else brings Resilience4j into a slice without an annotated bean. */
class CircuitBreakerFactoryTests {

    @Nested
    @ModuleTest(Guards.class)
    class Injected {

        @Autowired
        Guards guards;

        @Autowired
        Flusher flusher;

        @Test
        void theTimeLimitIsVirtual() {
            Instant start = flusher.now();

            assertThat(guards.run(() -> Resilience4jTests.rest(ofMillis(299)))).isEqualTo("rested");
            assertThat(guards.run(() -> Resilience4jTests.rest(ofHours(1)))).contains("TimeoutException");

            assertThat(flusher.now()).isEqualTo(start.plusMillis(599));
        }

        @Test
        void soIsThatOfAReactiveBreaker() {
            Instant start = flusher.now();
            Mono<String> answer =
                    guards.reactive.create("partner").run(Mono.never(), failure -> Mono.just(failure.toString()));

            assertThat(flusher.await(answer.toFuture())).contains("TimeoutException");
            assertThat(flusher.now()).isEqualTo(start.plusMillis(300));
        }

        @Test
        void aRegistryHasTheApplicationsSettings() {
            Partner partner = mock(Partner.class);
            given(partner.call())
                    .willThrow(new IllegalStateException(), new IllegalStateException())
                    .willReturn("up");
            Instant start = flusher.now();

            assertThat(guards.retries.retry("partner").executeSupplier(partner::call))
                    .isEqualTo("up");
            assertThat(flusher.now()).isEqualTo(start.plus(ofMinutes(3)));
        }
    }

    @Nested
    @ModuleTest(
            modules = {Remote.class, Excuses.class},
            properties = "spring.cloud.openfeign.circuitbreaker.enabled=true")
    class UnderFeign {

        @Autowired
        Remote remote;

        @Test
        void aBreakerLetsACallThroughAfterItsWaitAndNotBefore(@Autowired Flusher flusher) {
            remote.down();
            remote.down();

            flusher.advance(ofHours(1));
            assertThat(remote.down()).isEqualTo("CallNotPermittedException");

            flusher.advance(ofNanos(1));
            assertThat(remote.down()).isEqualTo("InternalServerError");
        }

        @Test
        void theTimeLimitFiresOnALongerHttpDelayOnly() {
            assertThat(remote.brisk()).isEqualTo("brisk");
            assertThat(remote.slow()).isEqualTo("TimeoutException");
        }
    }

    @Nested
    @ModuleTest(Retried.class)
    class OnAClient {

        @Test
        void anAnnotationIsOn(@Autowired Retried client, @Autowired Flusher flusher) {
            Instant start = flusher.now();

            assertThatThrownBy(client::down).hasMessageContaining("500");

            assertThat(flusher.now()).isEqualTo(start.plus(ofMinutes(3)));
        }
    }

    @Nested
    @ModuleTest(Caller.class)
    class WhereNoModuleUsesIt {

        @Test
        void nothingIsSetUp(@Autowired ListableBeanFactory beans) {
            assertThat(beans.getBeanDefinitionNames()).noneMatch(name -> name.contains("resilience4j"));
        }
    }

    @Nested
    @ModuleTest({Caller.class, Resilience4jTests.Calls.class})
    class OnAMock {

        @Test
        void anAnnotationDoesNothing(@Autowired Caller caller) {
            given(caller.client().down()).willThrow(new IllegalStateException());

            assertThatThrownBy(caller.client()::down).isInstanceOf(IllegalStateException.class);

            verify(caller.client()).down();
        }
    }

    record Caller(Retried client) {}

    record Guards(
            CircuitBreakerFactory<?, ?> blocking, ReactiveCircuitBreakerFactory<?, ?> reactive, RetryRegistry retries) {

        String run(Supplier<String> call) {
            return blocking.create("partner").run(call, Throwable::toString);
        }
    }

    @FeignClient(name = "retried", url = "${partner.url}")
    interface Retried {

        @Retry(name = "partner")
        @GetMapping("/down")
        String down();
    }

    @FeignClient(name = "remote", url = "${partner.url}", fallbackFactory = Excuses.class)
    public interface Remote {

        @GetMapping("/down")
        String down();

        @GetMapping("/brisk")
        String brisk();

        @GetMapping("/slow")
        String slow();
    }

    static class Excuses implements FallbackFactory<Remote> {

        @Override
        public Remote create(Throwable failure) {
            String cause = NestedExceptionUtils.getMostSpecificCause(failure)
                    .getClass()
                    .getSimpleName();
            return mock(Remote.class, call -> cause);
        }
    }
}
