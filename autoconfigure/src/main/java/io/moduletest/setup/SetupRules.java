package io.moduletest.setup;

import io.moduletest.beans.SetupException;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.context.config.ConfigDataLocation;

/** What an integration adds to the set-up of a test. */
@API(status = API.Status.INTERNAL)
public interface SetupRules {

    /** Throws a {@link SetupException} for a mistake in one of the test's classes. */
    default void checkTestClass(Class<?> type) {}

    /** Whether the library makes the bean of an interface, so that a test can name it as a module. */
    default boolean derives(Class<?> type) {
        return false;
    }

    /** The simple names of the {@code ContextCustomizerFactory} classes that would only cost a slice time. */
    default List<String> needlessCustomizers() {
        return List.of();
    }

    /** The library's post-processor that adds conversions to a type, which is run when a slice first converts to it. */
    default @Nullable BeanFactoryPostProcessor convertersTo(Class<?> target) {
        return null;
    }

    /** The server that an entry of {@code spring.config.import} names, if the library would contact one for it. */
    default @Nullable RemoteImport remoteImport(ConfigDataLocation location) {
        return null;
    }
}
