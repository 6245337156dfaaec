package io.moduletest.settings.yaml;

import io.moduletest.support.NameMatcher;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** The keys that one kind of section takes. */
@API(status = API.Status.INTERNAL)
public final class SectionKeys {

    public static final String RELAXED_ROOT = "moduletest";

    private final String section;
    private final Map<String, String> byRelaxedName = new LinkedHashMap<>();

    /** The section is named as an error message would name it: "a stub". */
    public SectionKeys(String section, String... names) {
        this.section = section;
        for (String name : names) {
            byRelaxedName.put(NameMatcher.relaxed(name), name);
        }
    }

    String section() {
        return section;
    }

    public Collection<String> names() {
        return byRelaxedName.values();
    }

    /** The key of which this is a spelling, or null. */
    public @Nullable String find(String written) {
        return byRelaxedName.get(NameMatcher.relaxed(written));
    }

    /** Whether a top-level key or a property name lies under {@code module-test}. */
    public static boolean isOurs(String key) {
        int dot = key.indexOf('.');
        return NameMatcher.relaxed(dot < 0 ? key : key.substring(0, dot)).equals(RELAXED_ROOT);
    }
}
