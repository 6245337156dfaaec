package io.moduletest.wiring;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.Aware;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.util.ReflectionUtils;

/**
 * Lends a slice the static fields in which a bean keeps its context. Many such holders take only the first context that
 * they are given, and the others would leave a cached {@code @SpringBootTest} context with a closed one.
 */
@SuppressWarnings("ReferenceEquality") // A context is known by its identity.
final class StaticHolders {

    // Guarded by this.
    private final Map<Field, @Nullable Object> earlier = new HashMap<>();

    /** Before Spring tells the bean of its context. */
    void borrow(Object bean, BeanFactory slice) {
        if ((bean instanceof Aware || bean instanceof BeanFactoryPostProcessor)
                && !bean.getClass().getName().startsWith("org.springframework.")) {
            for (Field field : fieldsOf(bean.getClass())) {
                borrowField(field, slice);
            }
        }
    }

    private synchronized void borrowField(Field field, BeanFactory slice) {
        Object value = ReflectionUtils.getField(field, null);
        Object holds = factoryOf(value);
        if (holds != slice && !earlier.containsKey(field)) {
            // Another slice's context is closed by the time that it would be put back.
            earlier.put(field, holds instanceof SliceBeanFactory ? null : value);
            ReflectionUtils.setField(field, null, null);
        }
    }

    /** Once the slice's beans are destroyed. */
    synchronized void giveBack(BeanFactory slice) {
        for (Map.Entry<Field, @Nullable Object> entry : earlier.entrySet()) {
            Object holds = factoryOf(ReflectionUtils.getField(entry.getKey(), null));
            // A test that runs in parallel may have taken the field over.
            if (holds == null || holds == slice) {
                ReflectionUtils.setField(entry.getKey(), null, entry.getValue());
            }
        }
        earlier.clear();
    }

    private static @Nullable Object factoryOf(@Nullable Object value) {
        return value instanceof GenericApplicationContext context ? context.getDefaultListableBeanFactory() : value;
    }

    private static List<Field> fieldsOf(Class<?> type) {
        List<Field> found = new ArrayList<>();
        ReflectionUtils.doWithFields(type, field -> {
            if (Modifier.isStatic(field.getModifiers())
                    && !Modifier.isFinal(field.getModifiers())
                    && BeanFactory.class.isAssignableFrom(field.getType())
                    && field.trySetAccessible()) {
                found.add(field);
            }
        });
        return found;
    }
}
