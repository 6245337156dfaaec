package io.moduletest.mocks;

import io.moduletest.values.GenericType;
import io.moduletest.values.ValueWrapper;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mockito.invocation.InvocationOnMock;
import org.springframework.util.ClassUtils;

/** A result that {@code answer} names. */
enum NamedAnswer {
    FIRST_ARGUMENT,
    SELF,
    REAL_METHOD,
    MOCK;

    static NamedAnswer of(String name) {
        return valueOf(name.replace('-', '_').toUpperCase(Locale.ROOT));
    }

    /** Why a method cannot give this answer, or null. {@code exact} leaves out those that {@code "*"} does not mean. */
    @Nullable
    String objection(Method method, GenericType owner, boolean exact) {
        GenericType result = ResultTypes.declared(method, owner);
        GenericType content = ResultTypes.content(result);
        if (this != REAL_METHOD && ResultTypes.isVoid(result)) {
            return "the method returns nothing";
        }
        return switch (this) {
            case FIRST_ARGUMENT ->
                method.getParameterCount() == 0
                        ? "the method takes no argument"
                        : returnsArgument(method, owner, result, exact) ? null : "the first argument is no " + content;
            case SELF ->
                ResultTypes.canBeSelf(content, owner) || (!exact && content.raw() == Object.class)
                        ? null
                        : "the mock is no " + content;
            case REAL_METHOD -> Modifier.isAbstract(method.getModifiers()) ? "the method is abstract" : null;
            case MOCK ->
                exact && !ResultTypes.needsMock(content.raw())
                        ? "it returns a value"
                        : MockFactory.whyNotMockable(content.raw()) == null
                                ? null
                                : content + " cannot be mocked, as " + MockFactory.whyNotMockable(content.raw());
        };
    }

    private static boolean returnsArgument(Method method, GenericType owner, GenericType result, boolean exact) {
        GenericType first = owner.member(method.getGenericParameterTypes()[0], variable -> GenericType.OBJECT);
        if (method.getGenericParameterTypes()[0].equals(method.getGenericReturnType())) {
            return true;
        }
        boolean several = Iterable.class.isAssignableFrom(first.raw())
                && (Iterable.class.isAssignableFrom(result.raw()) || ValueWrapper.forType(result.raw()) != null);
        return fits(first, result, exact)
                || fits(first, ResultTypes.content(result), exact)
                || (several && fits(first.argument(0), result.argument(0), exact));
    }

    private static boolean fits(GenericType argument, GenericType result, boolean exact) {
        return exact
                ? result.raw() != Object.class
                        && (result.covers(argument)
                                || (ClassUtils.isPrimitiveOrWrapper(result.raw())
                                        && ClassUtils.resolvePrimitiveIfNecessary(result.raw())
                                                == ClassUtils.resolvePrimitiveIfNecessary(argument.raw())))
                : ClassUtils.isAssignable(result.raw(), argument.raw())
                        || argument.raw().isAssignableFrom(result.raw());
    }

    @Nullable
    Object give(InvocationOnMock call, GenericType owner, Function<GenericType, Object> sliceMocks) throws Throwable {
        if (this == REAL_METHOD) {
            return call.callRealMethod();
        }
        GenericType result = ResultTypes.of(call, owner);
        GenericType content = ResultTypes.content(result);
        Object value = switch (this) {
            case FIRST_ARGUMENT -> ResultTypes.firstArgument(call, owner);
            case SELF -> ResultTypes.wrapped(call.getMock(), result);
            // A stubbing's matcher leaves open which type the call asks for.
            default ->
                content.raw() == Object.class || MockFactory.whyNotMockable(content.raw()) != null
                        ? null
                        : ResultTypes.wrapped(sliceMocks.apply(content), result);
        };
        return value != null ? value : ResultTypes.emptyValue(call, owner);
    }
}
