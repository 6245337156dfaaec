package io.moduletest.redirect;

import io.moduletest.support.ClassFiles;
import io.moduletest.support.ClassFiles.MemberTest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.Handle;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;

/**
 * Has a step run before any of certain calls is made. A class that loads later gets the step in front of each such call.
 * For one that is loaded already, or that cannot be rewritten, the step runs at once.
 */
@API(status = API.Status.INTERNAL)
public final class CallWatch extends ClassEditor {

    private final Predicate<String> callers;

    private final MemberTest calls;

    private final MemberTest callsOfInitializers;

    private final Runnable step;

    private final int handler;

    private CallWatch(Predicate<String> callers, MemberTest calls, MemberTest callsOfInitializers, Runnable step) {
        this.callers = callers;
        this.calls = calls;
        this.callsOfInitializers = callsOfInitializers;
        this.step = step;
        this.handler = HandlerTable.add((none, call) -> {
            step.run();
            return null;
        });
    }

    /**
     * Returns once the classes that are loaded have been looked at.
     *
     * @param callers tells the classes to watch by their names; it must be quick, and load no class
     * @param callsOfInitializers those of the calls that count in a static initializer too
     * @param step may run any number of times
     */
    public static void start(
            Predicate<String> callers, MemberTest calls, MemberTest callsOfInitializers, Runnable step) {
        CallWatch watch = new CallWatch(callers, calls, callsOfInitializers, step);
        ClassTransformer.add(watch);
        ClassTransformer.catchUp(watch);
    }

    @Override
    boolean covers(String className, @Nullable ClassLoader loader) {
        return ClassTransformer.seesThisLibrary(loader) && callers.test(className);
    }

    @Override
    boolean needsEditing(Class<?> type) {
        ClassReader reader = !type.isAnnotation() && callers.test(type.getName()) ? ClassFiles.read(type) : null;
        if (reader != null && rewrite(reader) != null) {
            step.run();
        }
        return false;
    }

    @Override
    byte @Nullable [] edit(String className, byte[] bytes) {
        return rewrite(new ClassReader(bytes));
    }

    /** Null if there is nothing to wait for. */
    private byte @Nullable [] rewrite(ClassReader reader) {
        if (!ClassFiles.refersTo(reader, calls)) {
            return null;
        }
        ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
        List<Watched> methods = new ArrayList<>();
        try {
            reader.accept(
                    new ClassVisitor(SpringAsmInfo.ASM_VERSION, writer) {
                        @Override
                        public MethodVisitor visitMethod(
                                int access, String name, String descriptor, String signature, String[] thrown) {
                            Watched method = new Watched(
                                    super.visitMethod(access, name, descriptor, signature, thrown),
                                    name.equals("<clinit>") ? callsOfInitializers : calls);
                            methods.add(method);
                            return method;
                        }
                    },
                    0);
            return methods.stream().anyMatch(method -> method.changed) ? writer.toByteArray() : null;
        } catch (RuntimeException ex) {
            step.run();
            return null;
        }
    }

    private final class Watched extends MethodVisitor {

        private final MemberTest watched;

        boolean changed;

        Watched(MethodVisitor code, MemberTest watched) {
            super(SpringAsmInfo.ASM_VERSION, code);
            this.watched = watched;
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            if (watched.matches(owner, name, descriptor)) {
                runStep();
            }
            super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
        }

        /** A method reference counts as a call where it is made, also in an initializer. */
        @Override
        public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
            if (Arrays.stream(arguments).anyMatch(this::isWatched)) {
                runStep();
            }
            super.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
        }

        private boolean isWatched(Object constant) {
            return constant instanceof Handle method
                    && calls.matches(method.getOwner(), method.getName(), method.getDesc());
        }

        private void runStep() {
            mv.visitInsn(Opcodes.ACONST_NULL);
            HandlerTable.loadBelow(mv, handler);
            mv.visitInsn(Opcodes.ACONST_NULL);
            HandlerTable.invoke(mv);
            mv.visitInsn(Opcodes.POP);
            changed = true;
        }
    }
}
