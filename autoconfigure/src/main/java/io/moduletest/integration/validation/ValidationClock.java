package io.moduletest.integration.validation;

import io.moduletest.support.ReflectiveAccess;
import jakarta.validation.Configuration;
import java.time.Clock;
import java.util.function.Consumer;
import org.springframework.validation.beanvalidation.LocalValidatorFactoryBean;

/** Makes {@code @Past} and {@code @Future} read the timeline. Loaded only where there is a validator. */
final class ValidationClock {

    private ValidationClock() {}

    @SuppressWarnings("unchecked")
    static void install(Object validator, Clock clock) {
        Consumer<Configuration<?>> own =
                (Consumer<Configuration<?>>) ReflectiveAccess.get(validator, "configurationInitializer");
        ((LocalValidatorFactoryBean) validator).setConfigurationInitializer(configuration -> {
            configuration.clockProvider(() -> clock);
            // Last, so that a clock of the application's own wins.
            if (own != null) {
                own.accept(configuration);
            }
        });
    }
}
