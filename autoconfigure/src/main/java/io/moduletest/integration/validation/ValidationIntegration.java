package io.moduletest.integration.validation;

import static io.moduletest.infrastructure.InfrastructurePart.boot;

import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.TestedApplication;
import io.moduletest.infrastructure.CoreParts;
import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.modules.ModuleRules;
import io.moduletest.support.ClassTraits;
import io.moduletest.time.TimeRules;
import io.moduletest.web.WebParts;
import java.time.Clock;
import java.util.List;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.util.ClassUtils;
import org.springframework.validation.Validator;

/** Bean Validation is real and reads the test's clock. What its constraints' validators inject gets mocks. */
final class ValidationIntegration implements InfrastructureRules, ModuleRules, TimeRules {

    private static final String VALIDATOR = "org.springframework.validation.beanvalidation.LocalValidatorFactoryBean";

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(InfrastructurePart.of(boot(
                        "autoconfigure.validation.ValidationAutoConfiguration",
                        "validation.autoconfigure.ValidationAutoConfiguration"))
                .supplying(
                        "jakarta.validation.Validator",
                        "jakarta.validation.ValidatorFactory",
                        "org.springframework.validation.Validator",
                        "org.springframework.validation.SmartValidator",
                        VALIDATOR)
                .when(usage -> usage.hasBesideProperties("org.springframework.validation.annotation.Validated"))
                .needing(CoreParts.MESSAGES)
                .joining(WebParts.WEB)
                .orElse((type, beans) ->
                        beans.createBean(ClassUtils.resolveClassName(VALIDATOR, type.getClassLoader()))));
    }

    @Override
    public List<DependencyPoint> missingOutsideBeans(DefaultListableBeanFactory beans, TestedApplication application) {
        return ConstraintValidators.missingIn(beans, application);
    }

    @Override
    public void useClock(Object bean, Clock clock) {
        if (bean instanceof Validator && ClassTraits.has(bean.getClass(), VALIDATOR)) {
            ValidationClock.install(bean, clock);
        }
    }
}
