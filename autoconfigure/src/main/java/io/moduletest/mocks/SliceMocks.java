package io.moduletest.mocks;

import io.moduletest.settings.MockSettings;
import io.moduletest.settings.SliceSettings;
import io.moduletest.time.spring.SliceTime;
import io.moduletest.values.GenericType;
import io.moduletest.values.TypeNames;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.mockito.Answers;
import org.mockito.Mock;
import org.mockito.Mockito;
import org.mockito.stubbing.Answer;
import org.springframework.core.ResolvableType;

/** The mocks of one slice, with the answers that the settings declare for them. */
@API(status = API.Status.INTERNAL)
public final class SliceMocks {

    private final Map<MockSettings, MockDeclaration> declarations = new LinkedHashMap<>();
    private final UnstubbedCalls unstubbed = new UnstubbedCalls();

    private final TypeNames typeNames;

    private final UnreachedEntries unreached;

    private final @Nullable StrictStubs strictStubs;

    private volatile Function<GenericType, Object> sliceMocks = this::ownMockOf;
    private final AtomicReference<@Nullable IllegalStateException> mistake = new AtomicReference<>();
    private final DeclaredAnswer.Owner owner;
    private final TemplateFixtures fixtures;
    private final List<Made> made = new CopyOnWriteArrayList<>();
    private final Map<MockSettings, GenericType> meanings = new ConcurrentHashMap<>();

    record Made(Object mock, GenericType type, Set<String> names, DeclaredAnswer answer, boolean adopted) {}

    private SliceMocks(SliceSettings settings, SliceTime time, TypeNames names) {
        for (MockSettings entry : settings.allMocks()) {
            MockDeclaration.of(entry, names);
        }
        for (MockSettings entry : settings.mocks()) {
            declarations.put(entry, MockDeclaration.of(entry, names));
        }
        Function<GenericType, Object> shared = type -> sliceMocks.apply(type);
        this.owner = new DeclaredAnswer.Owner(
                new AnswerDelays(time),
                unstubbed,
                failure -> mistake.compareAndSet(null, failure),
                settings.time().zone(),
                new LibraryContracts(names, shared),
                shared,
                (type, name) -> create(type.resolvable(), name));
        this.typeNames = names;
        this.unreached = new UnreachedEntries(declarations, made, names);
        this.strictStubs = settings.strictStubs() ? new StrictStubs() : null;
        this.fixtures = new TemplateFixtures(settings);
    }

    /** Checks every declared answer, also those for types and presets that this slice does not use. */
    public static SliceMocks open(
            SliceSettings settings, SliceTime time, Set<String> applicationPackages, ClassLoader loader) {
        return new SliceMocks(settings, time, new TypeNames(Set.copyOf(applicationPackages), loader));
    }

    /** Starts Mockito, which takes long enough to be worth a thread of its own. */
    public static void warmUp() {
        MockFactory.warmUp();
    }

    /** A reason such as "it is a sealed interface", or null if the type can be mocked. */
    public static @Nullable String whyNotMockable(Class<?> type) {
        return MockFactory.whyNotMockable(type);
    }

    /** May be called from any thread, and while the test runs. */
    public Object create(ResolvableType type, String beanName, String... otherNames) {
        Set<String> names = new TreeSet<>(List.of(otherNames));
        names.add(beanName);
        GenericType mocked = GenericType.of(type);
        DeclaredAnswer answer = new DeclaredAnswer(mocked, names, rulesFor(mocked, names), null, owner);
        Object mock = MockFactory.create(mocked.raw(), beanName, answer);
        add(new Made(mock, mocked, names, answer, false));
        return mock;
    }

    /** Gives the declared answers to a mock that Spring has made. An answer that it was made with serves the other calls. */
    public void adopt(Object mock, ResolvableType type, List<String> beanNames) {
        Set<String> names = new TreeSet<>(beanNames);
        GenericType mocked = GenericType.of(type);
        Answer<?> own = Mockito.mockingDetails(mock).getMockCreationSettings().getDefaultAnswer();
        Answer<?> fallback = own.equals(Mockito.RETURNS_DEFAULTS) ? null : own;
        DeclaredAnswer answer = new DeclaredAnswer(mocked, names, rulesFor(mocked, names), fallback, owner);
        MockitoInternals.setDefaultAnswer(mock, answer);
        add(new Made(mock, mocked, names, answer, true));
    }

    private void add(Made mock) {
        made.add(mock);
        if (strictStubs != null) {
            strictStubs.watch(mock.mock(), mock.answer()::isDeclared);
        }
    }

    /** Has {@code answer: mock} give the mocks that the slice injects. */
    public void setSliceMocks(Function<GenericType, Object> sliceMocks) {
        this.sliceMocks = sliceMocks;
    }

    private Object ownMockOf(GenericType type) {
        return made.stream()
                .filter(mock -> mock.type().equals(type))
                .map(Made::mock)
                .findFirst()
                .orElseGet(() -> create(type.resolvable(), type.toString()));
    }

    /** The types that the declared answers of the mocks made so far may return mocks of, at any depth. */
    public List<GenericType> answeredTypes() {
        List<GenericType> types = new ArrayList<>();
        made.forEach(mock -> addAnsweredTypes(mock.type(), types));
        return types;
    }

    private void addAnsweredTypes(GenericType mocked, List<GenericType> types) {
        declarations.values().forEach(declaration -> {
            GenericType declared = declaration.typeCovering(mocked);
            for (GenericType result : declared == null
                    ? List.<GenericType>of()
                    : declaration.rulesFor(mocked, declared).mockedResults().toList()) {
                if (!types.contains(result)) {
                    types.add(result);
                    addAnsweredTypes(result, types);
                }
            }
        });
    }

    /** Gives one of the slice's mocks what a {@code @Mock} annotation asks for. */
    @SuppressWarnings("deprecation") // Tests still write lenient = true.
    public void configure(Object mock, Mock annotation) {
        if (annotation.answer() != Answers.RETURNS_DEFAULTS) {
            answerOf(mock).ifPresent(answer -> answer.setFallback(annotation.answer()));
        }
        if (strictStubs != null && (annotation.lenient() || annotation.strictness() == Mock.Strictness.LENIENT)) {
            strictStubs.exempt(mock);
        }
    }

    /** The value of a {@code @Captor} field, or of a {@code @Mock} field that is the test's own. */
    public Object createFor(Field field) {
        Object value = MockitoInternals.valueFor(field);
        if (strictStubs != null && field.isAnnotationPresent(Mock.class)) {
            strictStubs.watch(value, call -> false);
        }
        return value;
    }

    /** Has methods of a mock run their own code, unless they are stubbed. */
    public void keepReal(Object mock, Set<Method> methods) {
        answerOf(mock).ifPresent(answer -> answer.setRealMethods(methods));
    }

    @SuppressWarnings("ReferenceEquality") // A mock equals only itself.
    private Optional<DeclaredAnswer> answerOf(Object mock) {
        return made.stream().filter(one -> one.mock() == mock).map(Made::answer).findFirst();
    }

    private List<AnswerRules> rulesFor(GenericType mocked, Set<String> names) {
        List<AnswerRules> rules = new ArrayList<>();
        declarations.forEach((entry, declaration) -> {
            GenericType declared = declaration.typeCovering(mocked);
            if (declared != null && mayAnswer(entry, names)) {
                GenericType other = meanings.putIfAbsent(entry, declared);
                if (other != null && !other.equals(declared)) {
                    throw TypeNames.ambiguous(entry.type(), List.of(other.raw(), declared.raw()), entry.location());
                }
                rules.add(declaration.rulesFor(mocked, declared));
            }
        });
        return rules;
    }

    private static boolean mayAnswer(MockSettings entry, Set<String> names) {
        return entry.answers().stream().anyMatch(answer -> AnswerRule.appliesTo(answer, names));
    }

    /**
     * Throws for a declared answer that reaches no mock by mistake. That of a preset has to reach one of the mocks made so
     * far, unless its type may yet be mocked: then it is left to {@link #verify}.
     */
    public void checkEntriesReached(Supplier<List<ResolvableType>> mockedOnDemand) {
        unreached.checkAtStart(declaration ->
                declaration.types().stream().anyMatch(type -> owner.contracts().isStep(type.raw()))
                        || Stream.concat(
                                        answeredTypes().stream(),
                                        mockedOnDemand.get().stream().map(GenericType::of))
                                .anyMatch(type -> declaration.typeCovering(type) != null));
    }

    /** Call when the test's method has passed, and before Spring resets its mocks. */
    public void noteStubbings() {
        if (strictStubs != null) {
            strictStubs.noteStubbings();
        }
    }

    /** Under {@code strict-stubs}, throws for stubbing that a test which passed has not used. */
    public void verifyStubbingsUsed() {
        if (strictStubs != null) {
            strictStubs.verify();
        }
    }

    public Fixtures fixtures() {
        return fixtures;
    }

    /**
     * Call on the test's thread after each test. Throws for a declared value that did not fit a generic call, even if
     * the application caught that, and for a {@code verify} or {@code when} that the test left unfinished.
     */
    public void verify() {
        IllegalStateException failure = mistake.getAndSet(null);
        if (failure != null) {
            throw failure;
        }
        unreached.checkAtEnd();
        if (!made.isEmpty()) {
            Mockito.validateMockitoUsage();
        }
    }

    /** Goes back to the declared answers, and to the first number of each fixture. */
    public void reset() {
        if (!made.isEmpty()) {
            // Spring resets its own, as their annotations say.
            MockFactory.reset(made.stream()
                    .filter(mock -> !mock.adopted())
                    .map(Made::mock)
                    .toList());
        }
        unstubbed.clear();
        fixtures.reset();
        mistake.set(null);
    }

    public void close() {
        owner.delays().close();
        if (strictStubs != null) {
            strictStubs.close();
        }
        made.forEach(mock -> mock.answer().detach());
        if (!made.isEmpty()) {
            MockFactory.release(made.stream().map(Made::mock).toList());
        }
        made.clear();
    }

    /** One line for each distinct call, the latest first. */
    public List<String> unstubbedNulls() {
        return unstubbed.describeNulls();
    }

    /** As {@link #unstubbedNulls}, for zero, false and empty values. */
    public List<String> unstubbedEmpties() {
        return unstubbed.describeEmpties();
    }

    /** The lines of a YAML file that answers so many of the latest methods in each of those lists. */
    public List<String> suggestedAnswers(int most) {
        return unstubbed.suggestAnswers(typeNames, most);
    }
}
