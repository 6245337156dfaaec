package io.moduletest.redirect;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.asm.ClassReader;

/** Reads the type hierarchy from class files: loading a class while another is being defined could change both. */
final class Supertypes {

    private static final Map<String, List<String>> DIRECT = new ConcurrentHashMap<>();

    private Supertypes() {}

    /** Both names are in the class file's form. A type that cannot be found extends nothing. */
    static boolean isSubtype(String type, String supertype) {
        if (type.equals(supertype)) {
            return true;
        }
        if (type.startsWith("java/") && !type.startsWith("java/util/concurrent/")) {
            return false;
        }
        for (String parent : direct(type)) {
            if (isSubtype(parent, supertype)) {
                return true;
            }
        }
        return false;
    }

    private static List<String> direct(String type) {
        List<String> parents = DIRECT.get(type);
        if (parents == null) {
            parents = read(type);
            DIRECT.put(type, parents);
        }
        return parents;
    }

    private static List<String> read(String type) {
        try (InputStream in = Supertypes.class.getResourceAsStream("/" + type + ".class")) {
            if (in == null) {
                return List.of();
            }
            ClassReader reader = new ClassReader(in);
            List<String> parents = new ArrayList<>(List.of(reader.getInterfaces()));
            parents.add(reader.getSuperName());
            return parents;
        } catch (IOException ex) {
            return List.of();
        }
    }
}
