package io.moduletest.slice;

import io.moduletest.beans.SetupException;
import io.moduletest.beans.TestedApplication;
import java.time.Duration;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.CommandLineRunner;
import org.springframework.boot.DefaultApplicationArguments;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.LivenessState;
import org.springframework.boot.availability.ReadinessState;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.context.event.ApplicationStartedEvent;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;

/** The end of an application's start: the started event, the runners and the ready event. */
final class StartupEvents {

    static final String ARGUMENTS = "springApplicationArguments";

    static final ApplicationArguments NO_ARGUMENTS = new DefaultApplicationArguments();

    // Not public. The two kinds of runner are ordered as one list.
    private static final Class<?> RUNNER =
            ClassUtils.resolveClassName("org.springframework.boot.Runner", ApplicationRunner.class.getClassLoader());

    private StartupEvents() {}

    static void announce(
            ConfigurableApplicationContext context, SpringApplication application, TestedApplication tested) {
        context.publishEvent(new ApplicationStartedEvent(application, new String[0], context, Duration.ZERO));
        AvailabilityChangeEvent.publish(context, LivenessState.CORRECT);
        context.getBeanProvider(RUNNER).orderedStream().forEach(runner -> run(runner, tested));
        context.publishEvent(new ApplicationReadyEvent(application, new String[0], context, Duration.ZERO));
        AvailabilityChangeEvent.publish(context, ReadinessState.ACCEPTING_TRAFFIC);
    }

    private static void run(Object runner, TestedApplication application) {
        try {
            if (runner instanceof ApplicationRunner applicationRunner) {
                applicationRunner.run(NO_ARGUMENTS);
            }
            if (runner instanceof CommandLineRunner commandLineRunner) {
                commandLineRunner.run();
            }
        } catch (Exception ex) {
            throw new SetupException(
                    "The runner %s failed: %s".formatted(ClassUtils.getShortName(ClassUtils.getUserClass(runner)), ex)
                            + SetupException.placeOf(ex, application),
                    ex);
        }
    }
}
