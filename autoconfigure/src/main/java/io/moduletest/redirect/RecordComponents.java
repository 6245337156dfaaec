package io.moduletest.redirect;

import java.nio.ByteBuffer;
import java.util.Set;
import org.springframework.asm.ClassReader;

/**
 * Some JVMs hand a record to its transformers without the class-retention annotations of its components, but go on counting
 * them (JDK-8315575). Neither the JVM nor ASM can read the result. The class file is no substitute, since it lacks what
 * other agents have added.
 */
final class RecordComponents {

    private static final Set<String> KEPT =
            Set.of("Signature", "RuntimeVisibleAnnotations", "RuntimeVisibleTypeAnnotations");

    private RecordComponents() {}

    /** Gives each component the number of attributes that it has. */
    static byte[] repair(byte[] bytes) {
        ClassReader reader = new ClassReader(bytes);
        char[] buffer = new char[reader.getMaxStringLength()];
        int at = reader.header + 8 + 2 * reader.readUnsignedShort(reader.header + 6);
        for (int fieldsThenMethods = 0; fieldsThenMethods < 2; fieldsThenMethods++) {
            int members = reader.readUnsignedShort(at);
            for (at += 2; members > 0; members--) {
                int attributes = reader.readUnsignedShort(at + 6);
                for (at += 8; attributes > 0; attributes--) {
                    at = after(reader, at);
                }
            }
        }
        for (at += 2; !"Record".equals(reader.readUTF8(at, buffer)); ) {
            at = after(reader, at);
        }
        ByteBuffer repaired = ByteBuffer.wrap(bytes.clone());
        int end = after(reader, at);
        for (at += 8; at < end; ) {
            int countAt = at + 4;
            short count = 0;
            // A component may have an attribute's name, but what follows that is then too large for a length.
            for (at += 6; at < end && KEPT.contains(reader.readUTF8(at, buffer)) && after(reader, at) <= end; count++) {
                at = after(reader, at);
            }
            repaired.putShort(countAt, count);
        }
        return repaired.array();
    }

    private static int after(ClassReader reader, int attribute) {
        return attribute + 6 + reader.readInt(attribute + 2);
    }
}
