package io.moduletest.redirect;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;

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
        ClassReader reader = classFile(type);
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
        ClassReader reader = classFile(type);
        return reader != null
                && inherits(reader.getSuperName(), jdkClass, name, descriptor)
                && !methodsOf(reader).contains(name + descriptor);
    }

    private static List<String> methodsOf(ClassReader reader) {
        List<String> methods = new ArrayList<>();
        ClassVisitor collector = new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
            @Override
            public @Nullable MethodVisitor visitMethod(
                    int access, String name, String descriptor, String signature, String[] thrown) {
                methods.add(name + descriptor);
                return null;
            }
        };
        reader.accept(collector, ClassReader.SKIP_CODE);
        return methods;
    }

    private static @Nullable ClassReader classFile(String type) {
        try (InputStream in = Supertypes.class.getResourceAsStream("/" + type + ".class")) {
            return in == null ? null : new ClassReader(in);
        } catch (IOException ex) {
            return null;
        }
    }
}
