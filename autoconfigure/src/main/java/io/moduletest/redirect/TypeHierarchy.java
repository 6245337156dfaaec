package io.moduletest.redirect;

import io.moduletest.support.ClassFiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.asm.ClassReader;

/** Reads the type hierarchy from class files: loading a class while another is being defined could change both. */
final class TypeHierarchy {

    private static final Map<String, List<String>> DIRECT = new ConcurrentHashMap<>();

    private TypeHierarchy() {}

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
        ClassReader reader = ClassFiles.read(type);
        if (reader == null) {
            return List.of();
        }
        List<String> parents = new ArrayList<>(List.of(reader.getInterfaces()));
        parents.add(reader.getSuperName());
        return parents;
    }

    /** Whether the type extends one of the JDK's classes, and nothing in between declares the method anew. */
    static boolean inherits(String type, String jdkClass, String name, String descriptor) {
        if (type.startsWith("java/")) {
            return type.equals(jdkClass);
        }
        ClassReader reader = ClassFiles.read(type);
        return reader != null
                && inherits(reader.getSuperName(), jdkClass, name, descriptor)
                && !methodsOf(reader).contains(name + descriptor);
    }

    private static List<String> methodsOf(ClassReader reader) {
        List<String> methods = new ArrayList<>();
        ClassFiles.visitMethods(reader, ClassReader.SKIP_CODE, (access, name, descriptor) -> {
            methods.add(name + descriptor);
            return null;
        });
        return methods;
    }
}
