package io.moduletest.infrastructure;

import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.util.Objects;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.boot.availability.ApplicationAvailabilityBean;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Makes infrastructure with its default settings. That is the last resort: for a type whose auto-configuration is not
 * on the class path, or that nothing was known to need until the context ran. All of these types are optional, so they
 * are reached by name.
 */
final class Defaults {

    private Defaults() {}

    static Object create(Class<?> type, BeanFactory beans) {
        ClassLoader loader = type.getClassLoader();
        return switch (type.getSimpleName()) {
            case "ObjectMapper", "JsonMapper" ->
                type.getName().startsWith("tools.")
                        ? instantiate("tools.jackson.databind.json.JsonMapper", loader)
                        : call(BeanUtils.instantiateClass(type), "findAndRegisterModules");
            case "Builder" -> call(Objects.requireNonNull(type.getDeclaringClass()), "builder");
            case "MeterRegistry" -> instantiate("io.micrometer.core.instrument.simple.SimpleMeterRegistry", loader);
            case "ObservationRegistry" -> call(type, "create");
            case "ConversionService" -> conversionsOf((ListableBeanFactory) beans);
            case "ApplicationAvailability" -> new ApplicationAvailabilityBean();
            case "ErrorAttributes" -> instantiate(type.getPackageName() + ".DefaultErrorAttributes", loader);
            case "CacheManager" -> new ConcurrentMapCacheManager();
            case "TransactionManager", "PlatformTransactionManager" -> TransactionsAutoConfiguration.managerOf(beans);
            case "TransactionOperations", "TransactionTemplate" -> TransactionsAutoConfiguration.templateOf(beans);
            case "ReactiveTransactionManager" -> ReactiveTransactionsAutoConfiguration.managerOf(beans);
            case "TransactionalOperator" -> ReactiveTransactionsAutoConfiguration.operatorOf(beans);
            case "Validator", "ValidatorFactory", "SmartValidator", "LocalValidatorFactoryBean" ->
                ((AutowireCapableBeanFactory) beans)
                        .createBean(ClassUtils.resolveClassName(
                                "org.springframework.validation.beanvalidation.LocalValidatorFactoryBean", loader));
            case "RestTemplateBuilder" ->
                BeanUtils.instantiateClass(
                        type.getConstructors()[0],
                        Array.newInstance(type.getConstructors()[0].getParameterTypes()[0].componentType(), 0));
            default -> BeanUtils.instantiateClass(type);
        };
    }

    private static Object conversionsOf(ListableBeanFactory beans) {
        ApplicationConversionService conversions = new ApplicationConversionService();
        ApplicationConversionService.addBeans(conversions, beans);
        return conversions;
    }

    private static Object instantiate(String className, ClassLoader loader) {
        return BeanUtils.instantiateClass(ClassUtils.resolveClassName(className, loader));
    }

    /** Calls a static method if the target is a class. */
    private static Object call(Object target, String name) {
        Method method = ClassUtils.getMethod(target instanceof Class<?> type ? type : target.getClass(), name);
        return Objects.requireNonNull(ReflectionUtils.invokeMethod(method, target));
    }
}
