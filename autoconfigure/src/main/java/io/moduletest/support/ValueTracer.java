package io.moduletest.support;

import io.moduletest.support.ValueFlow.Source;
import io.moduletest.support.ValueFlow.Use;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.springframework.asm.Handle;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/**
 * Adds one method to a {@link ValueFlow}. It follows the instructions that build arguments; any other makes it forget
 * what is on the operand stack.
 */
final class ValueTracer extends MethodVisitor {

    private final String method;

    private final Map<Source, List<Use>> uses;
    // Each value with all that it may have come from.
    private final List<List<Source>> stack = new ArrayList<>();
    private final Map<Label, List<List<Source>>> stackAtTarget = new HashMap<>();
    private final Map<Integer, List<Source>> locals = new HashMap<>();
    private int line = -1;

    ValueTracer(String name, String descriptor, boolean isStatic, Map<Source, List<Use>> uses) {
        super(SpringAsmInfo.ASM_VERSION);
        this.method = name + descriptor;
        this.uses = uses;
        int slot = isStatic ? 0 : 1;
        Type[] parameters = Type.getArgumentTypes(descriptor);
        for (int i = 0; i < parameters.length; i++) {
            locals.put(slot, List.of(new Source.Parameter(method, i)));
            slot += parameters[i].getSize();
        }
    }

    @Override
    public void visitLineNumber(int number, Label start) {
        line = number;
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
        if (isBoxing(owner, name, descriptor)) {
            return;
        }
        for (int i = Type.getArgumentTypes(descriptor).length - 1; i >= 0; i--) {
            use(new Use.Argument(owner.replace('/', '.'), name + descriptor, i));
        }
        Source.Result result = new Source.Result(method, line, name + descriptor);
        if (opcode != Opcodes.INVOKESTATIC) {
            use(new Use.Receiver(result));
        }
        if (!descriptor.endsWith(")V")) {
            stack.add(List.of(result));
        }
    }

    private static boolean isBoxing(String owner, String name, String descriptor) {
        return owner.startsWith("java/lang/")
                && !owner.equals("java/lang/String")
                && ((name.equals("valueOf") && descriptor.charAt(2) == ')')
                        || (name.endsWith("Value") && descriptor.length() == 3));
    }

    @Override
    public void visitVarInsn(int opcode, int slot) {
        if (opcode <= Opcodes.ALOAD) {
            stack.add(locals.getOrDefault(slot, List.of()));
        } else {
            locals.put(slot, pop());
        }
    }

    @Override
    public void visitInsn(int opcode) {
        if (opcode >= Opcodes.ACONST_NULL && opcode <= Opcodes.DCONST_1) {
            replace(0, 1);
        } else if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
            replace(3, 0);
        } else if (opcode >= Opcodes.IRETURN && opcode <= Opcodes.ARETURN) {
            use(new Use.Returned());
            stack.clear();
        } else if (opcode == Opcodes.DUP) {
            List<Source> top = pop();
            stack.add(top);
            stack.add(top);
        } else if (opcode == Opcodes.POP) {
            replace(1, 0);
        } else if (opcode >= Opcodes.IADD && opcode <= Opcodes.DREM) {
            replace(2, 1);
        } else if (opcode != Opcodes.NOP && (opcode < Opcodes.I2L || opcode > Opcodes.I2S)) {
            stack.clear();
        }
    }

    @Override
    public void visitLdcInsn(Object value) {
        replace(0, 1);
    }

    @Override
    public void visitIntInsn(int opcode, int operand) {
        replace(opcode == Opcodes.NEWARRAY ? 1 : 0, 1);
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
        if (opcode != Opcodes.CHECKCAST) {
            replace(opcode == Opcodes.NEW ? 0 : 1, 1);
        }
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
        switch (opcode) {
            case Opcodes.GETSTATIC -> replace(0, 1);
            case Opcodes.GETFIELD -> replace(1, 1);
            case Opcodes.PUTSTATIC -> replace(1, 0);
            default -> replace(2, 0);
        }
    }

    @Override
    public void visitInvokeDynamicInsn(String name, String descriptor, Handle factory, Object... constants) {
        replace(Type.getArgumentTypes(descriptor).length, 1);
    }

    @Override
    public void visitJumpInsn(int opcode, Label target) {
        boolean compares = opcode >= Opcodes.IF_ICMPEQ && opcode <= Opcodes.IF_ACMPNE;
        replace(compares ? 2 : opcode == Opcodes.GOTO ? 0 : 1, 0);
        stackAtTarget.merge(target, List.copyOf(stack), ValueTracer::merged);
        if (opcode == Opcodes.GOTO) {
            stack.clear();
        }
    }

    @Override
    public void visitLabel(Label label) {
        List<List<Source>> jumped = stackAtTarget.remove(label);
        if (jumped != null) {
            List<List<Source>> both = merged(stack, jumped);
            stack.clear();
            stack.addAll(both);
        }
    }

    /** Aligned at the top, as the bottom of either may have been forgotten. */
    private static List<List<Source>> merged(List<List<Source>> one, List<List<Source>> other) {
        List<List<Source>> both = new ArrayList<>();
        for (int depth = Math.max(one.size(), other.size()); depth > 0; depth--) {
            Set<Source> sources = new HashSet<>();
            for (List<List<Source>> side : List.of(one, other)) {
                sources.addAll(depth <= side.size() ? side.get(side.size() - depth) : List.of());
            }
            both.add(List.copyOf(sources));
        }
        return both;
    }

    @Override
    public void visitTableSwitchInsn(int least, int most, Label otherwise, Label... targets) {
        stack.clear();
    }

    @Override
    public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] targets) {
        stack.clear();
    }

    @Override
    public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
        replace(dimensions, 1);
    }

    private void use(Use use) {
        for (Source source : pop()) {
            uses.computeIfAbsent(source, key -> new ArrayList<>(1)).add(use);
        }
    }

    private void replace(int taken, int unknown) {
        for (int i = 0; i < taken; i++) {
            pop();
        }
        for (int i = 0; i < unknown; i++) {
            stack.add(List.of());
        }
    }

    private List<Source> pop() {
        return stack.isEmpty() ? List.of() : stack.remove(stack.size() - 1);
    }
}
