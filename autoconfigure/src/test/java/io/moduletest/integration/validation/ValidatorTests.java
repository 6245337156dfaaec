package io.moduletest.integration.validation;

import static io.moduletest.testing.Cases.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.BDDMockito.given;
import static org.mockito.Mockito.verify;

import io.moduletest.ModuleTest;
import io.moduletest.Preset;
import io.moduletest.testing.OneTest;
import jakarta.validation.Constraint;
import jakarta.validation.ConstraintValidator;
import jakarta.validation.ConstraintValidatorContext;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Payload;
import jakarta.validation.Valid;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.validation.annotation.Validated;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** A constraint's validator is no bean, but Spring injects it. */
class ValidatorTests {

    interface Directory {
        boolean has(String name);
    }

    @Retention(RetentionPolicy.RUNTIME)
    @Target({ElementType.FIELD, ElementType.PARAMETER, ElementType.TYPE_USE})
    @Constraint(validatedBy = UnusedValidator.class)
    public @interface Unused {
        String message() default "is taken";

        Class<?>[] groups() default {};

        Class<? extends Payload>[] payload() default {};
    }

    record UnusedValidator(Directory directory) implements ConstraintValidator<Unused, String> {
        @Override
        public boolean isValid(String name, ConstraintValidatorContext context) {
            return !directory.has(name);
        }
    }

    record Member(@Unused String name) {}

    record Team(List<@Valid Member> members) {}

    @Validated
    static class League {
        public void enter(@Valid Team team) {}
    }

    @Nested
    @ModuleTest(League.class)
    class OfANestedProperty {
        @Autowired
        Directory directory;

        @RepeatedTest(2)
        void getsTheMockThatTheTestInjects(@Autowired League league) {
            given(directory.has("ann")).willReturn(true);

            league.enter(new Team(List.of(new Member("bob"))));

            verify(directory).has("bob");
            assertThatThrownBy(() -> league.enter(new Team(List.of(new Member("ann")))))
                    .isInstanceOf(ConstraintViolationException.class);
        }
    }

    @RestController
    static class SignUp {
        @PostMapping("/members")
        String join(@Valid Member member) {
            return member.name();
        }
    }

    @Nested
    @ModuleTest(
            modules = SignUp.class,
            properties = {
                "module-test.presets.taken.mocks.Directory[0].call=has",
                "module-test.presets.taken.mocks.Directory[0].returns=true"
            })
    class OfAForm {
        @Test
        void getsAMockThatNobodyInjects(@Autowired MockMvcTester mvc) {
            assertThat(mvc.post().uri("/members").param("name", "ann")).hasStatusOk();
        }

        @Test
        @Preset("taken")
        void isReachedByAPreset(@Autowired MockMvcTester mvc) {
            assertThat(mvc.post().uri("/members").param("name", "ann")).hasStatus(400);
        }
    }

    static class Unrelated {}

    @ModuleTest(Unrelated.class)
    static class UnusedConstraintCase extends OneTest {
        @Autowired
        Directory directory;
    }

    @Test
    void aValidatorThatNoModuleUsesAsksForNothing() {
        assertThat(failureOf(UnusedConstraintCase.class)).hasMessageContaining("Directory");
    }
}
