package io.moduletest;

import io.moduletest.mocks.SliceMocks;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.beans.PropertyAccessorFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.test.context.bean.override.BeanOverrideHandler;

/** Finds the mocks that Spring has made for {@code @MockitoBean}, so that the declared answers reach them too. */
final class MockitoBeans {

    private static final String REGISTRY =
            "org.springframework.test.context.bean.override.internalBeanOverrideRegistry";

    private MockitoBeans() {}

    static void handTo(SliceMocks mocks, DefaultListableBeanFactory beans, Application application) {
        if (!beans.containsSingleton(REGISTRY)) {
            return;
        }
        List<ModuleBean> moduleBeans = ModuleBean.in(beans, application);
        overrides(beans.getBean(REGISTRY)).forEach((handler, beanName) -> {
            if (handler.getClass().getSimpleName().equals("MockitoBeanOverrideHandler")) {
                String name = BeanFactoryUtils.transformedBeanName(beanName);
                List<String> names = new ArrayList<>(List.of(beans.getAliases(name)));
                names.add(name);
                names.addAll(fieldNames(handler));
                names.addAll(pointNames(name, moduleBeans, beans));
                mocks.adopt(Objects.requireNonNull(beans.getSingleton(name)), handler.getBeanType(), names);
            }
        });
    }

    /** Nothing public tells which bean an override became, and a mock does not know its type's arguments. */
    @SuppressWarnings("unchecked")
    private static Map<BeanOverrideHandler, String> overrides(Object registry) {
        return (Map<BeanOverrideHandler, String>) Objects.requireNonNull(
                PropertyAccessorFactory.forDirectFieldAccess(registry).getPropertyValue("handlerToBeanNameMap"));
    }

    private static List<String> fieldNames(BeanOverrideHandler handler) {
        Field field = handler.getField();
        if (field == null) {
            return List.of();
        }
        String qualifier = Dependency.of(new DependencyDescriptor(field, true)).qualifier();
        return qualifier == null ? List.of(field.getName()) : List.of(field.getName(), qualifier);
    }

    /** As for an automatic mock: the name under which it is injected, unless points with different names share it. */
    private static List<String> pointNames(
            String name, List<ModuleBean> moduleBeans, DefaultListableBeanFactory beans) {
        List<String> names = moduleBeans.stream()
                .flatMap(bean -> bean.dependencies().stream()
                        .filter(point -> point.need() != Dependency.Need.COLLECTION
                                && Candidates.narrow(Candidates.of(point, bean, beans), point, beans)
                                        .equals(List.of(name))))
                .map(Dependency::name)
                .distinct()
                .toList();
        return names.size() == 1 ? names : List.of();
    }
}
