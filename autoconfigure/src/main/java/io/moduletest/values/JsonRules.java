package io.moduletest.values;

import io.moduletest.settings.yaml.YamlNode;
import io.moduletest.support.Integrations;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** What an integration knows about its JSON mapper's annotations, so that declared values read as the application's JSON. */
@API(status = API.Status.INTERNAL)
public interface JsonRules {

    /** Whether only the mapper can make a type. */
    boolean isNeededFor(Class<?> type);

    /** For a type that it {@link #isNeededFor is needed for}. */
    Object read(YamlNode node, GenericType type);

    /** The key that names the subtype, if the type has one. */
    @Nullable
    String typeProperty(Class<?> type);

    /** The other names of a field, accessor or parameter. */
    List<String> namesOf(AnnotatedElement member);

    /** The other name of a constant, if it has one. */
    @Nullable
    String nameOf(Enum<?> constant);

    boolean isCreator(Executable executable);

    /** The mapper that has to make a type, if one has to. */
    static @Nullable JsonRules mapperFor(Class<?> type) {
        return ScalarConverter.isSimple(type)
                ? null
                : Integrations.first(JsonRules.class, json -> json.isNeededFor(type) ? json : null);
    }
}
