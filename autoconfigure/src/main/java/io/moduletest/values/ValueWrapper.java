package io.moduletest.values;

import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.support.Integrations;
import java.time.Duration;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** A type that only carries a value, such as {@code Optional}. A declared answer gives the value, and gets wrapped. */
@API(status = API.Status.INTERNAL)
public interface ValueWrapper {

    /** Null for a type that is no wrapper. */
    static @Nullable ValueWrapper forType(Class<?> type) {
        ValueWrapper standard = StandardWrappers.forType(type);
        return standard != null ? standard : Integrations.first(ValueRules.class, library -> library.wrapperOf(type));
    }

    @Nullable
    Object of(YamlNode node, GenericType content, ValueConverter converter);

    /** What an unstubbed call returns. */
    @Nullable
    Object empty(GenericType content);

    /** One whose value, or failure, can arrive after the call has returned. */
    interface Deferred extends ValueWrapper {

        Object failed(Throwable failure);

        /** The same outcome as that of an instance which is ready, after a delay. */
        Object delayed(Object ready, Delay delay);
    }

    /** The {@code after} of a declared answer. */
    interface Delay {

        Duration length();

        /** Returns at once, with what cancels the task. */
        Runnable thenRun(Runnable task);
    }
}
