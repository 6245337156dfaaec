package io.moduletest.slice;

import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.SetupException;
import io.moduletest.mocks.SliceMocks;
import io.moduletest.setup.TestClassSetup;
import io.moduletest.wiring.StandInResolver;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mockito.Captor;
import org.mockito.InjectMocks;
import org.mockito.Mock;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.util.ReflectionUtils;

/**
 * Fills a test's {@code @Mock} and {@code @Captor} fields. One of a type that the slice mocks gets that mock: with one of its
 * own, stubbing would not reach the modules, and {@code verifyNoInteractions} would pass whatever they did.
 */
final class MockFields {

    private final TestClassSetup test;

    private final StandInResolver wiring;

    private final SliceMocks mocks;

    /** What is replaced for the next test, where the instance serves several. */
    private final Set<Object> made = Collections.newSetFromMap(new IdentityHashMap<>());

    MockFields(TestClassSetup test, StandInResolver wiring, SliceMocks mocks) {
        this.test = test;
        this.wiring = wiring;
        this.mocks = mocks;
    }

    /** After Mockito's extension has had its turn, if the test has that. */
    void fill(Object instance) {
        List<Field> fields = new ArrayList<>();
        ReflectionUtils.doWithFields(instance.getClass(), fields::add);
        // Mockito has put its own mocks into that object, and the fields have to stay those.
        boolean byHand = fields.stream().anyMatch(field -> field.isAnnotationPresent(InjectMocks.class));
        fields.removeIf(field -> !field.isAnnotationPresent(Mock.class) && !field.isAnnotationPresent(Captor.class));
        for (Field field : fields) {
            ReflectionUtils.makeAccessible(field);
            Object value = ReflectionUtils.getField(field, instance);
            Object ofSlice = byHand || !field.isAnnotationPresent(Mock.class)
                    ? null
                    : sliceMock(field, fields, instance.getClass());
            if (ofSlice != null) {
                ReflectionUtils.setField(field, instance, ofSlice);
            } else if (value == null || made.remove(value)) {
                Object own = mocks.createFor(field);
                made.add(own);
                ReflectionUtils.setField(field, instance, own);
            }
        }
    }

    private @Nullable Object sliceMock(Field field, List<Field> all, Class<?> owner) {
        DependencyDescriptor descriptor = new DependencyDescriptor(field, true);
        descriptor.setContainingClass(owner);
        DependencyPoint point = DependencyPoint.of(descriptor, DependencyPoint.Need.REQUIRED);
        boolean injected = test.dependencies().overrides(field.getType())
                || test.dependencies().during(null).stream()
                        .anyMatch(other -> other.type().equals(point.type()));
        if (injected
                || (!wiring.isAskedForByName(point)
                        && all.stream()
                                .anyMatch(other -> !other.equals(field)
                                        && other.getGenericType().equals(field.getGenericType())))) {
            return null;
        }
        Object mock = wiring.mockFor(point);
        if (mock != null) {
            Mock annotation = field.getAnnotation(Mock.class);
            if (annotation.extraInterfaces().length > 0) {
                throw new SetupException(
                        "The @Mock field '%s' is the slice's mock, which cannot get extra interfaces. Write @MockitoBean(extraInterfaces = ...)."
                                .formatted(field.getName()));
            }
            mocks.configure(mock, annotation);
        }
        return mock;
    }
}
