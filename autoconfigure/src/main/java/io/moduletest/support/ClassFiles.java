package io.moduletest.support;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;

/** Reads class files. Unlike reflection that loads no class, so it is safe while a class is being defined. */
@API(status = API.Status.INTERNAL)
public final class ClassFiles {

    private static final int FIELD_REF = 9;

    private static final int INTERFACE_METHOD_REF = 11;

    private ClassFiles() {}

    /** Null for a class that was generated. */
    public static @Nullable ClassReader read(Class<?> type) {
        return read(type, type.getName().replace('.', '/'));
    }

    /** By its name in the class file's form. Null if it is not on the class path. */
    public static @Nullable ClassReader read(String internalName) {
        return read(ClassFiles.class, internalName);
    }

    private static @Nullable ClassReader read(Class<?> neighbour, String internalName) {
        try (InputStream in = neighbour.getResourceAsStream("/" + internalName + ".class")) {
            return in == null ? null : new ClassReader(in.readAllBytes());
        } catch (IOException ex) {
            throw new UncheckedIOException("Cannot read the class file of " + internalName, ex);
        }
    }

    /** Shows each method of a class to a visitor of its own. */
    public static void visitMethods(@Nullable ClassReader reader, int options, MethodVisitors visitors) {
        if (reader != null) {
            ClassVisitor methods = new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
                @Override
                public @Nullable MethodVisitor visitMethod(
                        int access, String name, String descriptor, String signature, String[] thrown) {
                    return visitors.of(access, name, descriptor);
                }
            };
            reader.accept(methods, options);
        }
    }

    public interface MethodVisitors {

        /** Null to pass over the method. */
        @Nullable
        MethodVisitor of(int access, String name, String descriptor);
    }

    /** Whether a class refers to such a field or method, by its constant pool alone. */
    public static boolean refersTo(ClassReader reader, MemberTest test) {
        char[] buffer = new char[reader.getMaxStringLength()];
        for (int i = 1; i < reader.getItemCount(); i++) {
            int offset = reader.getItem(i);
            int tag = offset == 0 ? 0 : reader.readByte(offset - 1);
            if (tag >= FIELD_REF && tag <= INTERFACE_METHOD_REF) {
                int nameAndType = reader.getItem(reader.readUnsignedShort(offset + 2));
                if (test.matches(
                        reader.readClass(offset, buffer),
                        reader.readUTF8(nameAndType, buffer),
                        reader.readUTF8(nameAndType + 2, buffer))) {
                    return true;
                }
            }
        }
        return false;
    }

    public interface MemberTest {

        boolean matches(String owner, String name, String descriptor);
    }
}
