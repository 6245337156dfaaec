package io.moduletest.mocks;

import io.moduletest.scope.PackageClaims;
import io.moduletest.support.Integrations;
import io.moduletest.support.ValueFlow;
import io.moduletest.support.ValueFlow.Source;
import io.moduletest.support.ValueFlow.Use;
import java.lang.StackWalker.StackFrame;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.mockito.invocation.InvocationOnMock;
import org.springframework.util.ClassUtils;

/**
 * Tells the call in {@code when(mock.call())} from a real one. Mockito itself learns the difference only afterwards,
 * which is too late for an answer that throws or takes time. So this follows the result: out of the lambdas and
 * methods that return it, and into the helpers that take it.
 */
final class StubbingCalls {

    private static final StackWalker STACK = StackWalker.getInstance(
            Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE, StackWalker.Option.SHOW_HIDDEN_FRAMES));

    private static final int MOST_FRAMES = 30;

    private static final int MOST_HELPERS = 3;

    static final List<String> STUBBINGS =
            List.of(")Lorg/mockito/stubbing/OngoingStubbing;", ")Lorg/mockito/BDDMockito$BDDMyOngoingStubbing;");

    private StubbingCalls() {}

    /** Why a call is made. */
    enum Purpose {
        /** It is the call that is being stubbed. */
        STUBBED,
        /** It is a step on the way to that call. */
        TO_STUB,
        /** It leads to the mock that is being verified. */
        TO_VERIFY,
        REAL
    }

    static boolean isStubbing(InvocationOnMock call) {
        return purposeOf(call) == Purpose.STUBBED;
    }

    static Purpose purposeOf(InvocationOnMock call) {
        String name = call.getMethod().getName();
        Object mock = call.getMock();
        Predicate<StackFrame> inMock = frame ->
                frame.getMethodName().equals(name) && frame.getDeclaringClass().isInstance(mock);
        List<StackFrame> frames = STACK.walk(
                all -> all.dropWhile(inMock.negate()).limit(MOST_FRAMES).toList());
        if (frames.stream()
                .anyMatch(frame -> Integrations.any(MockRules.class, language -> language.isStubbing(frame)))) {
            return Purpose.STUBBED;
        }
        for (int i = 1; i < frames.size(); i++) {
            StackFrame caller = frames.get(i);
            Class<?> type = caller.getDeclaringClass();
            if (type.isHidden() || inMock.test(caller)) {
                continue;
            }
            Source result = new Source.Result(methodOf(caller), caller.getLineNumber(), methodOf(frames.get(i - 1)));
            List<Use> uses = PackageClaims.isJdk(type.getName()) ? List.of() : ValueFlow.usesOf(result, type);
            if (anyStubs(uses, type, MOST_HELPERS)) {
                return Purpose.STUBBED;
            }
            List<Use> inChain = withLaterSteps(uses, type);
            if (inChain.size() > uses.size() && anyStubs(inChain, type, MOST_HELPERS)) {
                return Purpose.TO_STUB;
            }
            if (inChain.stream().anyMatch(StubbingCalls::verifies)) {
                return Purpose.TO_VERIFY;
            }
            if (!uses.contains(new Use.Returned())) {
                break;
            }
        }
        return Purpose.REAL;
    }

    private static List<Use> withLaterSteps(List<Use> uses, Class<?> user) {
        List<Use> all = new ArrayList<>(uses);
        for (int i = 0; i < all.size(); i++) {
            if (all.get(i) instanceof Use.Receiver step) {
                ValueFlow.usesOf(step.result(), user).stream()
                        .filter(use -> !all.contains(use))
                        .forEach(all::add);
            }
        }
        return all;
    }

    private static boolean verifies(Use use) {
        return use instanceof Use.Argument argument
                && argument.owner().startsWith("org.mockito.")
                && (argument.callee().startsWith("verify(") || argument.callee().endsWith("BDDMockito$Then;"));
    }

    private static String methodOf(StackFrame frame) {
        return frame.getMethodName() + frame.getDescriptor();
    }

    private static boolean anyStubs(List<Use> uses, Class<?> user, int helpers) {
        return uses.stream().anyMatch(use -> use instanceof Use.Argument argument && stubs(argument, user, helpers));
    }

    private static boolean stubs(Use.Argument argument, Class<?> user, int helpers) {
        String callee = argument.callee();
        if (STUBBINGS.stream().anyMatch(stubbing -> callee.endsWith("(Ljava/lang/Object;" + stubbing))) {
            return !callee.startsWith("then") && !callee.startsWith("will");
        }
        if (helpers == 0
                || PackageClaims.isJdk(argument.owner())
                || argument.owner().startsWith("org.mockito.")) {
            return false;
        }
        Source parameter = new Source.Parameter(callee, argument.index());
        return hierarchyOf(argument.owner(), user).stream()
                .anyMatch(type -> anyStubs(ValueFlow.usesOf(parameter, type), type, helpers - 1));
    }

    /** A call names the class through which it is made, and the helper may be inherited. */
    private static List<Class<?>> hierarchyOf(String name, Class<?> user) {
        List<Class<?>> types = new ArrayList<>();
        try {
            Class<?> named = Class.forName(name, false, user.getClassLoader());
            for (Class<?> type = named; type != null; type = type.getSuperclass()) {
                types.add(type);
            }
            types.addAll(ClassUtils.getAllInterfacesForClassAsSet(named));
        } catch (ClassNotFoundException | LinkageError ex) {
            // It is called only where an optional library is present.
        }
        types.removeIf(type -> PackageClaims.isJdk(type.getName()));
        return types;
    }
}
