package io.moduletest.integration.jackson;

import static io.moduletest.infrastructure.InfrastructurePart.boot;

import io.moduletest.infrastructure.InfrastructurePart;
import io.moduletest.infrastructure.InfrastructureRules;
import io.moduletest.modules.ModuleRules;
import io.moduletest.setup.SliceSetup;
import io.moduletest.support.ReflectiveAccess;
import io.moduletest.web.WebParts;
import java.util.List;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.util.ClassUtils;

/** Jackson 2 and 3, as Boot configures them. {@link JacksonValues} honours their annotations in declared values. */
final class JacksonIntegration implements InfrastructureRules, ModuleRules {

    @Override
    public List<InfrastructurePart> parts() {
        return List.of(InfrastructurePart.of(boot(
                        "autoconfigure.jackson.JacksonAutoConfiguration",
                        "jackson.autoconfigure.JacksonAutoConfiguration",
                        "jackson2.autoconfigure.Jackson2AutoConfiguration"))
                .supplying(
                        "tools.jackson.databind.ObjectMapper",
                        "tools.jackson.databind.json.JsonMapper",
                        "tools.jackson.databind.json.JsonMapper$Builder",
                        "com.fasterxml.jackson.databind.ObjectMapper",
                        "org.springframework.http.converter.json.Jackson2ObjectMapperBuilder")
                .joining(WebParts.CONVERTERS, WebParts.CODECS)
                .orElse(JacksonIntegration::withDefaults));
    }

    @Override
    public void adjust(GenericApplicationContext context, SliceSetup setup) {
        SharedMixinScan.apply(context, setup);
    }

    private static Object withDefaults(Class<?> type, BeanFactory beans) {
        if (!type.getSimpleName().equals("ObjectMapper")) {
            return InfrastructurePart.instantiate(type, beans);
        }
        return type.getName().startsWith("tools.")
                ? BeanUtils.instantiateClass(
                        ClassUtils.resolveClassName("tools.jackson.databind.json.JsonMapper", type.getClassLoader()))
                : ReflectiveAccess.result(BeanUtils.instantiateClass(type), "findAndRegisterModules");
    }
}
