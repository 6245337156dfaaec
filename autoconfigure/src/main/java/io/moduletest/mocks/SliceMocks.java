package io.moduletest.mocks;

import io.moduletest.settings.AnswerSettings;
import io.moduletest.settings.MockSettings;
import io.moduletest.settings.SliceSettings;
import io.moduletest.support.NameMatcher;
import io.moduletest.support.ReportText;
import io.moduletest.time.spring.SliceTime;
import io.moduletest.values.GenericType;
import io.moduletest.values.TypeNames;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;
import org.mockito.stubbing.Answer;
import org.springframework.core.ResolvableType;

/** The mocks of one slice, with the answers that the settings declare for them. */
@API(status = API.Status.INTERNAL)
public final class SliceMocks {

    private final Map<MockSettings, MockDeclaration> declarations = new LinkedHashMap<>();
    private final UnstubbedNulls nulls = new UnstubbedNulls();
    private final AtomicReference<@Nullable IllegalStateException> mistake = new AtomicReference<>();
    private final DeclaredAnswer.Owner owner;
    private final TemplateFixtures fixtures;
    private final List<Made> made = new CopyOnWriteArrayList<>();
    private final Map<MockSettings, GenericType> meanings = new ConcurrentHashMap<>();

    private final Map<MockSettings, MockDeclaration> awaitingMocks = new LinkedHashMap<>();

    private record Made(Object mock, GenericType type, Set<String> names, DeclaredAnswer answer, boolean adopted) {}

    private SliceMocks(SliceSettings settings, SliceTime time, TypeNames names) {
        for (MockSettings entry : settings.allMocks()) {
            MockDeclaration.of(entry, names);
        }
        for (MockSettings entry : settings.mocks()) {
            declarations.put(entry, MockDeclaration.of(entry, names));
        }
        this.owner = new DeclaredAnswer.Owner(
                new AnswerDelays(time), nulls, failure -> mistake.compareAndSet(null, failure));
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
        made.add(new Made(mock, mocked, names, answer, false));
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
        made.add(new Made(mock, mocked, names, answer, true));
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
     * Throws if an active preset has an answer that none of the mocks made so far can give. One for a type that may yet
     * be mocked is left to {@link #verify}.
     */
    public void checkPresetsReached(Supplier<List<ResolvableType>> mockedOnDemand) {
        declarations.forEach((entry, declaration) -> {
            if (entry.preset() == null) {
                return;
            }
            if (namesOfMocks(declaration).isEmpty()
                    && mockedOnDemand.get().stream()
                            .anyMatch(type -> declaration.typeCovering(GenericType.of(type)) != null)) {
                awaitingMocks.put(entry, declaration);
            } else {
                checkReached(entry, declaration);
            }
        });
    }

    private List<String> namesOfMocks(MockDeclaration declaration) {
        return made.stream()
                .filter(mock -> declaration.typeCovering(mock.type()) != null)
                .flatMap(mock -> mock.names().stream())
                .toList();
    }

    private void checkReached(MockSettings entry, MockDeclaration declaration) {
        List<String> beans = namesOfMocks(declaration);
        entry.answers().forEach(answer -> checkReached(entry, answer, beans));
    }

    private void checkReached(MockSettings entry, AnswerSettings answer, List<String> beans) {
        String subject = "The preset '" + entry.preset() + "' answers for " + entry.type();
        if (beans.isEmpty()) {
            List<String> types = made.stream()
                    .map(mock -> mock.type().toString())
                    .distinct()
                    .sorted()
                    .toList();
            throw entry.location()
                    .error(subject + ", but this slice has no mock of it"
                            + (types.isEmpty() ? "." : " (it mocks " + String.join(", ", types) + ").")
                            + " If it is a real bean here, list it in @ModuleTest(mock = ...); else remove the preset"
                            + " from this test.");
        }
        String bean = answer.bean();
        if (bean != null && !beans.contains(bean)) {
            throw answer.call()
                    .location()
                    .error(subject + ", but this slice has no such mock named " + ReportText.quote(bean) + "."
                            + NameMatcher.suggestion(bean, beans));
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
        awaitingMocks.forEach(this::checkReached);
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
        nulls.clear();
        fixtures.reset();
        mistake.set(null);
    }

    public void close() {
        owner.delays().close();
        made.forEach(mock -> mock.answer().detach());
        if (!made.isEmpty()) {
            MockFactory.release(made.stream().map(Made::mock).toList());
        }
        made.clear();
    }

    /** One line for each distinct call, the latest first. */
    public List<String> unstubbedNulls() {
        return nulls.describe();
    }
}
