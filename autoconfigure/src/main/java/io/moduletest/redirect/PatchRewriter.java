package io.moduletest.redirect;

import io.moduletest.support.Boxing;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/** Writes {@link MethodPatch}es into a class. It adds no member, so the class can be retransformed. */
final class PatchRewriter extends ClassVisitor {

    private static final String OBJECT = "java/lang/Object";

    private final List<Numbered> patches;

    private final Set<Numbered> applied = Collections.newSetFromMap(new IdentityHashMap<>());

    /** A patch, and the place of its handler in the {@link HandlerTable}. */
    record Numbered(MethodPatch patch, int number) {}

    private PatchRewriter(ClassWriter writer, List<Numbered> patches) {
        super(SpringAsmInfo.ASM_VERSION, writer);
        this.patches = patches;
    }

    /** Throws if the class lacks a place that a patch expects, as it may after an upgrade. */
    static byte[] rewrite(byte[] bytes, List<Numbered> patches) {
        ClassReader reader = new ClassReader(bytes);
        ClassWriter writer = new ClassWriter(reader, ClassWriter.COMPUTE_MAXS);
        PatchRewriter rewriter = new PatchRewriter(writer, patches);
        reader.accept(rewriter, 0);
        for (Numbered each : patches) {
            if (each.patch.required() && !rewriter.applied.contains(each)) {
                throw new IllegalStateException("this version lacks the expected method " + each.patch.method());
            }
        }
        return writer.toByteArray();
    }

    @Override
    public MethodVisitor visitMethod(int access, String name, String descriptor, String signature, String[] thrown) {
        MethodVisitor code = super.visitMethod(access, name, descriptor, signature, thrown);
        for (Numbered each : patches) {
            if ((access & Opcodes.ACC_BRIDGE) == 0 && (name + descriptor).startsWith(each.patch.method())) {
                code = new Patched(code, each, (access & Opcodes.ACC_STATIC) != 0, name, descriptor);
            }
        }
        return code;
    }

    private final class Patched extends MethodVisitor {

        private final Numbered numbered;

        private final MethodPatch patch;

        private final int firstSlot;

        private final boolean hasReceiver;

        private final Type[] parameters;

        private final Type result;

        Patched(MethodVisitor code, Numbered numbered, boolean isStatic, String name, String descriptor) {
            super(SpringAsmInfo.ASM_VERSION, code);
            this.numbered = numbered;
            this.patch = numbered.patch;
            this.firstSlot = isStatic ? 0 : 1;
            // An object may not be passed on before its superclass's constructor has run.
            this.hasReceiver = !isStatic && (!name.equals("<init>") || patch.point() == MethodPatch.Point.RETURN);
            this.parameters = Type.getArgumentTypes(descriptor);
            this.result = Type.getReturnType(descriptor);
        }

        @Override
        public void visitCode() {
            super.visitCode();
            if (patch.point() == MethodPatch.Point.ENTRY) {
                enter();
            }
        }

        @Override
        public void visitInsn(int opcode) {
            if (patch.point() == MethodPatch.Point.RETURN && opcode >= Opcodes.IRETURN && opcode <= Opcodes.RETURN) {
                replace(result);
            }
            super.visitInsn(opcode);
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
            super.visitFieldInsn(opcode, owner, name, descriptor);
            if (patch.point() == MethodPatch.Point.FIELD_READ
                    && opcode == Opcodes.GETFIELD
                    && descriptor.equals(patch.subject())) {
                replace(Type.getType(descriptor));
            }
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            if (patch.point() == MethodPatch.Point.CALL && name.equals(patch.subject())) {
                if (opcode == Opcodes.INVOKESTATIC) {
                    mv.visitInsn(Opcodes.ACONST_NULL);
                    handle(Type.getReturnType(descriptor));
                } else {
                    replaceCall(descriptor);
                }
                return;
            }
            super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
            if (patch.point() == MethodPatch.Point.CALL_RESULT && name.equals(patch.subject())) {
                replace(Type.getReturnType(descriptor));
            }
        }

        /** Replaces the value on top of the operand stack with the handler's result. */
        private void replace(Type type) {
            Boxing.box(mv, type);
            handle(type);
        }

        private void replaceCall(String descriptor) {
            Type[] arguments = Type.getArgumentTypes(descriptor);
            for (int i = arguments.length - 1; i > 0; i--) {
                mv.visitInsn(arguments[i].getSize() == 2 ? Opcodes.POP2 : Opcodes.POP);
            }
            if (arguments.length > 0) {
                Boxing.box(mv, arguments[0]);
            }
            String elements = ("L" + OBJECT + ";").repeat(arguments.length > 0 ? 2 : 1);
            mv.visitMethodInsn(
                    Opcodes.INVOKESTATIC, "java/util/List", "of", "(" + elements + ")Ljava/util/List;", true);
            handle(Type.getReturnType(descriptor));
        }

        private void handle(Type type) {
            HandlerTable.loadBelow(mv, numbered.number);
            loadCall();
            HandlerTable.invoke(mv);
            Boxing.unbox(mv, type);
            applied.add(numbered);
        }

        private void enter() {
            loadCall();
            mv.visitInsn(Opcodes.DUP);
            HandlerTable.loadBelow(mv, numbered.number);
            mv.visitInsn(Opcodes.ACONST_NULL);
            mv.visitInsn(Opcodes.SWAP);
            HandlerTable.invoke(mv);

            Label proceed = new Label();
            // The call's first element carries the result past the test, so that the frame has only the call on its
            // stack.
            mv.visitInsn(Opcodes.SWAP);
            mv.visitInsn(Opcodes.DUP_X1);
            mv.visitInsn(Opcodes.SWAP);
            mv.visitInsn(Opcodes.ICONST_0);
            mv.visitInsn(Opcodes.SWAP);
            mv.visitInsn(Opcodes.AASTORE);
            loadElement(0);
            mv.visitJumpInsn(Opcodes.IFNULL, proceed);
            loadElement(0);
            Boxing.unbox(mv, result);
            mv.visitInsn(result.getOpcode(Opcodes.IRETURN));

            mv.visitLabel(proceed);
            mv.visitFrame(Opcodes.F_SAME1, 0, null, 1, new Object[] {"[L" + OBJECT + ";"});
            storeArguments();
            applied.add(numbered);
        }

        private void loadCall() {
            Boxing.loadParameters(mv, parameters, firstSlot, 1);
            if (hasReceiver) {
                mv.visitInsn(Opcodes.DUP);
                mv.visitInsn(Opcodes.ICONST_0);
                mv.visitVarInsn(Opcodes.ALOAD, 0);
                mv.visitInsn(Opcodes.AASTORE);
            }
        }

        /** Of the call, which stays on the operand stack. */
        private void loadElement(int index) {
            mv.visitInsn(Opcodes.DUP);
            mv.visitIntInsn(Opcodes.SIPUSH, index);
            mv.visitInsn(Opcodes.AALOAD);
        }

        /** Takes the call off the operand stack. */
        private void storeArguments() {
            int slot = firstSlot;
            for (int i = 0; i < parameters.length; i++) {
                if (parameters[i].getSort() >= Type.ARRAY) {
                    loadElement(i + 1);
                    Boxing.unbox(mv, parameters[i]);
                    mv.visitVarInsn(Opcodes.ASTORE, slot);
                }
                slot += parameters[i].getSize();
            }
            mv.visitInsn(Opcodes.POP);
        }
    }
}
