package io.moduletest.settings;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The keys that one kind of section takes. */
final class Keys {

    private final String section;
    private final Map<String, String> byRelaxedName = new LinkedHashMap<>();

    /** The section is named as an error message would name it: "a stub". */
    Keys(String section, String... names) {
        this.section = section;
        for (String name : names) {
            byRelaxedName.put(Names.relaxed(name), name);
        }
    }

    String section() {
        return section;
    }

    Collection<String> names() {
        return byRelaxedName.values();
    }

    /** The key of which this is a spelling, or null. */
    @Nullable
    String find(String written) {
        return byRelaxedName.get(Names.relaxed(written));
    }
}
