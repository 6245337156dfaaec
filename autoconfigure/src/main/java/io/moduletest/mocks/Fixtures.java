package io.moduletest.mocks;

import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * Makes test data from the templates under {@code module-test.fixtures}. Inject it into a module test.
 *
 * <pre>{@code
 * module-test:
 *   fixtures:
 *     customer: { id: "${n}", name: "Customer ${n}", address: { city: Oslo } }
 * }</pre>
 *
 * <p>{@code ${n}} counts from 1, for each fixture in each test. A template converts to the requested type as a mock's
 * {@code returns} does, and each call makes new objects.
 *
 * <p>Overrides merge deeply: a {@link Map} changes only the keys that it lists, as does a dotted key such as
 * {@code "address.city"}. Any other value replaces the template's, and an {@link java.util.function.IntFunction}
 * receives n and returns that value.
 *
 * <p>All methods throw {@link IllegalStateException} for an unknown fixture, or a value that does not fit the type.
 */
@API(status = API.Status.STABLE)
public interface Fixtures {

    /** Makes the next object of the named fixture. */
    <T> T create(String name, Class<T> type);

    /** Makes the next object of the named fixture, with some of its values changed. */
    <T> T create(String name, Class<T> type, Map<String, ?> overrides);

    /** Makes the next {@code count} objects of the named fixture. */
    <T> List<T> list(String name, Class<T> type, int count);

    /** Makes the next {@code count} objects of the named fixture, each with some of its values changed. */
    <T> List<T> list(String name, Class<T> type, int count, Map<String, ?> overrides);
}
