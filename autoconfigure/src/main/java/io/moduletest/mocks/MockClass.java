package io.moduletest.mocks;

import io.moduletest.support.Integrations;
import io.moduletest.values.CallableMethods;
import java.lang.annotation.Annotation;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.Type;
import org.springframework.objenesis.ObjenesisStd;
import org.springframework.objenesis.instantiator.ObjectInstantiator;
import org.springframework.util.ReflectionUtils;

/** The generated subclass of a type whose every method can be overridden. */
final class MockClass {

    /** A class with an annotation from elsewhere may be known by its very class, which a subclass is not. */
    private static final List<String> FRAMEWORKS = List.of("org.springframework.", "jakarta.", "java.");

    private static final AtomicInteger COUNT = new AtomicInteger();
    private static final Map<Class<?>, MockClass> BY_SUBCLASS = new ConcurrentHashMap<>();

    private static final ClassValue<Optional<MockClass>> BY_TYPE = new ClassValue<>() {
        @Override
        protected Optional<MockClass> computeValue(Class<?> type) {
            try {
                Class<?> host = type.getModule().isNamed() ? MockClass.class : type;
                return canStandIn(type, host) ? Optional.of(new MockClass(type, host)) : Optional.empty();
            } catch (ReflectiveOperationException | LinkageError | SecurityException | TypeNotPresentException ex) {
                // Mockito's own maker will either cope with the type or say why it cannot.
                return Optional.empty();
            }
        }
    };

    private final Class<?> type;
    private final MethodHandles.Lookup subclass;
    private final Field handler;
    private final ObjectInstantiator<?> instantiator;

    private MockClass(Class<?> type, Class<?> host) throws ReflectiveOperationException {
        List<Method> overridden = new ArrayList<>();
        List<Method> meant = new ArrayList<>();
        Set<String> signatures = new HashSet<>();
        Map<Method, Method> methods =
                new LinkedHashMap<>(CallableMethods.of(type).overriders());
        for (Method method : Object.class.getMethods()) {
            if (!Modifier.isFinal(method.getModifiers())) {
                methods.put(method, method);
            }
        }
        methods.forEach((declared, overrider) -> {
            if (signatures.add(declared.getName() + Type.getMethodDescriptor(declared))) {
                overridden.add(declared);
                meant.add(overrider);
            }
        });
        // By this infix Mockito tells a mock's frames from those of its caller.
        String name = (host.equals(type) ? type.getName() : host.getPackageName() + "." + type.getSimpleName())
                + "$MockitoMock$" + COUNT.incrementAndGet();
        Class<?> generated = MethodHandles.privateLookupIn(host, MethodHandles.lookup())
                .defineClass(MockClassWriter.write(name, type, overridden, meant));
        this.type = type;
        this.subclass = MethodHandles.privateLookupIn(generated, MethodHandles.lookup());
        this.handler = generated.getDeclaredField(MockClassWriter.HANDLER);
        this.instantiator = new ObjenesisStd(false).getInstantiatorOf(generated);
        Field table = generated.getDeclaredField(MockClassWriter.METHODS);
        table.setAccessible(true);
        table.set(null, meant.toArray(new Method[0]));
        handler.setAccessible(true);
        BY_SUBCLASS.put(generated, this);
    }

    /** Empty if a subclass would let real code run, or could be told from one of Mockito's own mocks. */
    static Optional<MockClass> of(Class<?> type) {
        return BY_TYPE.get(type);
    }

    static @Nullable Object handlerOf(Object candidate) {
        MockClass mockClass = BY_SUBCLASS.get(candidate.getClass());
        return mockClass == null ? null : ReflectionUtils.getField(mockClass.handler, candidate);
    }

    Object instantiate(InvocationHandler invocationHandler) {
        Object mock = instantiator.newInstance();
        ReflectionUtils.setField(handler, mock, invocationHandler);
        return mock;
    }

    @Nullable
    Object callReal(Object mock, Method method, Object[] arguments) throws Throwable {
        return subclass.findSpecial(
                        method.getDeclaringClass() == Object.class && type.isInterface() ? Object.class : type,
                        method.getName(),
                        MethodType.methodType(method.getReturnType(), method.getParameterTypes()),
                        subclass.lookupClass())
                .asFixedArity()
                .bindTo(mock)
                .invokeWithArguments(arguments);
    }

    private static boolean canStandIn(Class<?> type, Class<?> host) {
        if (Modifier.isFinal(type.getModifiers()) || type.isSealed() || !(host.equals(type) || type.isInterface())) {
            return false;
        }
        for (Annotation annotation : type.getAnnotations()) {
            if (FRAMEWORKS.stream().noneMatch(annotation.annotationType().getName()::startsWith)
                    && !Integrations.any(
                            MockRules.class, language -> language.isDispensable(annotation.annotationType()))) {
                return false;
            }
        }
        for (Method method : CallableMethods.of(type).overriders().keySet()) {
            int modifiers = method.getModifiers();
            boolean inherited = Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
            Class<?> result = method.getReturnType();
            if (Modifier.isFinal(modifiers)
                    || !(inherited || samePackage(method.getDeclaringClass(), host))
                    || !(Modifier.isPublic(result.getModifiers()) || samePackage(result, host))
                    || Integrations.any(MockRules.class, language -> language.needsMockitosMaker(method))) {
                return false;
            }
        }
        return true;
    }

    private static boolean samePackage(Class<?> a, Class<?> b) {
        return a.getPackageName().equals(b.getPackageName()) && Objects.equals(a.getClassLoader(), b.getClassLoader());
    }
}
