package io.moduletest.setup;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;

/**
 * What one {@code @MockitoSpyBean} asks for.
 *
 * @param name the bean's name or qualifier, or "" if it goes by its type
 * @param place the field or parameter, or the test class
 */
@API(status = API.Status.INTERNAL)
public record SpiedBean(ResolvableType type, String name, AnnotatedElement place) {

    static List<SpiedBean> in(Class<?> test, Class<?> instance) {
        List<SpiedBean> spies = new ArrayList<>();
        for (MergedAnnotation<MockitoSpyBean> spy :
                MergedAnnotations.from(test).stream(MockitoSpyBean.class).toList()) {
            Stream.of(spy.getClassArray("types"))
                    .forEach(type ->
                            spies.add(new SpiedBean(ResolvableType.forClass(type), spy.getString("name"), test)));
        }
        for (Field field : test.getDeclaredFields()) {
            add(field, () -> ResolvableType.forField(field, instance), spies);
        }
        for (Constructor<?> constructor : test.getDeclaredConstructors()) {
            Stream.of(constructor.getParameters())
                    .forEach(parameter ->
                            add(parameter, () -> ResolvableType.forType(parameter.getParameterizedType()), spies));
        }
        return spies;
    }

    private static void add(AnnotatedElement place, Supplier<ResolvableType> type, List<SpiedBean> spies) {
        MockitoSpyBean spy = AnnotatedElementUtils.findMergedAnnotation(place, MockitoSpyBean.class);
        if (spy != null) {
            Qualifier qualifier = place.getAnnotation(Qualifier.class);
            spies.add(new SpiedBean(
                    type.get(), spy.name().isEmpty() && qualifier != null ? qualifier.value() : spy.name(), place));
        }
    }
}
