package io.moduletest.redirect;

import io.moduletest.redirect.HookTable.Target;
import java.lang.invoke.LambdaMetafactory;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.FieldVisitor;
import org.springframework.asm.Handle;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/**
 * Points a class's calls at their hooks. It adds no member and no branch, so the class can be retransformed, its stack
 * map frames stay valid, and a coverage tool's probes stay where they are.
 */
final class CallRewriter extends ClassVisitor {

    private final HookTable hooks;

    private String className = "";

    private boolean singleton;

    private boolean changed;

    private CallRewriter(ClassWriter writer, HookTable hooks) {
        super(SpringAsmInfo.ASM_VERSION, writer);
        this.hooks = hooks;
    }

    /** Null if there is nothing to change. */
    static byte @Nullable [] rewrite(ClassReader reader, HookTable hooks) {
        ClassWriter writer = new ClassWriter(reader, 0);
        CallRewriter rewriter = new CallRewriter(writer, hooks);
        reader.accept(rewriter, 0);
        return rewriter.changed ? writer.toByteArray() : null;
    }

    @Override
    public void visit(int version, int access, String name, String signature, String parent, String[] interfaces) {
        className = name;
        super.visit(version, access, name, signature, parent, interfaces);
    }

    @Override
    public FieldVisitor visitField(int access, String name, String descriptor, String signature, Object value) {
        singleton |= (access & Opcodes.ACC_STATIC) != 0 && descriptor.equals("L" + className + ";");
        return super.visitField(access, name, descriptor, signature, value);
    }

    @Override
    public MethodVisitor visitMethod(int access, String name, String descriptor, String signature, String[] thrown) {
        return new Body(super.visitMethod(access, name, descriptor, signature, thrown));
    }

    private final class Body extends MethodVisitor {

        /** The types of the static fields that the method has read so far. */
        private final Set<String> heldStatically = new HashSet<>();

        Body(MethodVisitor next) {
            super(SpringAsmInfo.ASM_VERSION, next);
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
            super.visitFieldInsn(opcode, owner, name, descriptor);
            if (opcode == Opcodes.GETSTATIC && descriptor.startsWith("L")) {
                heldStatically.add(Type.getType(descriptor).getInternalName());
            }
            if (opcode == Opcodes.GETSTATIC || (opcode == Opcodes.GETFIELD && isSingleton(owner))) {
                invoke(hooks.read(descriptor), Type.getType(descriptor));
            }
        }

        private boolean isSingleton(String type) {
            return heldStatically.contains(type) || (singleton && type.equals(className));
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            Target target = switch (opcode) {
                case Opcodes.INVOKESTATIC -> hooks.staticCall(owner, name, descriptor);
                case Opcodes.INVOKESPECIAL -> null;
                default -> hooks.call(owner, name, descriptor);
            };
            if (target != null) {
                invoke(target, Type.getReturnType(descriptor));
            } else {
                super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
            }
        }

        private void invoke(@Nullable Target target, Type expected) {
            if (target != null) {
                changed = true;
                super.visitMethodInsn(Opcodes.INVOKESTATIC, target.owner(), target.name(), target.descriptor(), false);
                if (!Type.getReturnType(target.descriptor()).equals(expected)) {
                    super.visitTypeInsn(Opcodes.CHECKCAST, expected.getInternalName());
                }
            }
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
            Target target = isMethodReference(bootstrap, arguments) ? hookFor((Handle) arguments[1]) : null;
            if (target == null) {
                super.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
                return;
            }
            changed = true;
            Object[] redirected = arguments.clone();
            redirected[1] =
                    new Handle(Opcodes.H_INVOKESTATIC, target.owner(), target.name(), target.descriptor(), false);
            // A captured receiver becomes an ordinary argument, whose type has to match exactly.
            Type[] captured = Type.getArgumentTypes(descriptor);
            System.arraycopy(Type.getArgumentTypes(target.descriptor()), 0, captured, 0, captured.length);
            super.visitInvokeDynamicInsn(
                    name, Type.getMethodDescriptor(Type.getReturnType(descriptor), captured), bootstrap, redirected);
        }

        /** A serializable reference is left alone, as it is restored by the name of its original target. */
        private boolean isMethodReference(Handle bootstrap, Object[] arguments) {
            return bootstrap.getOwner().equals("java/lang/invoke/LambdaMetafactory")
                    && (arguments.length < 4 || ((Integer) arguments[3] & LambdaMetafactory.FLAG_SERIALIZABLE) == 0);
        }

        private @Nullable Target hookFor(Handle handle) {
            return switch (handle.getTag()) {
                case Opcodes.H_INVOKESTATIC -> hooks.staticCall(handle.getOwner(), handle.getName(), handle.getDesc());
                case Opcodes.H_INVOKEVIRTUAL, Opcodes.H_INVOKEINTERFACE ->
                    hooks.call(handle.getOwner(), handle.getName(), handle.getDesc());
                default -> null;
            };
        }
    }
}
