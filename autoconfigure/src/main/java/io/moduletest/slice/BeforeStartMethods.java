package io.moduletest.slice;

import io.moduletest.BeforeStart;
import io.moduletest.beans.BeanCandidates;
import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.SetupException;
import io.moduletest.http.HttpStubs;
import io.moduletest.setup.TestClassSetup;
import io.moduletest.setup.TestDependencies;
import io.moduletest.time.Flusher;
import io.moduletest.wiring.SliceBeanFactory;
import io.moduletest.wiring.StandIn;
import io.moduletest.wiring.StandInResolver;
import java.lang.reflect.Method;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.util.ReflectionUtils;

/** Calls a test's {@link BeforeStart} methods. */
final class BeforeStartMethods {

    private final TestClassSetup test;

    private final SliceBeanFactory beans;

    private final StandInResolver wiring;

    private final Deque<Method> remaining;

    BeforeStartMethods(TestClassSetup test, SliceBeanFactory beans, StandInResolver wiring) {
        this.test = test;
        this.beans = beans;
        this.wiring = wiring;
        this.remaining = new ArrayDeque<>(test.dependencies().beforeStart());
    }

    /** Stops at the first that takes a fake: a fake is a bean, and cannot be created before the post-processors. */
    void callThoseWithoutFakes() {
        while (!remaining.isEmpty() && pointsOf(remaining.getFirst()).stream().noneMatch(this::takesFake)) {
            call(remaining.removeFirst());
        }
    }

    void callTheRest() {
        while (!remaining.isEmpty()) {
            call(remaining.removeFirst());
        }
    }

    private List<DependencyDescriptor> pointsOf(Method method) {
        return IntStream.range(0, method.getParameterCount())
                .mapToObj(i ->
                        TestDependencies.descriptor(method, i, test.classes().testClass()))
                .toList();
    }

    private boolean takesFake(DependencyDescriptor point) {
        return wiring.best(DependencyPoint.of(point)).stream().anyMatch(standIn -> standIn.kind() == StandIn.Kind.FAKE);
    }

    private void call(Method method) {
        Object[] arguments = pointsOf(method).stream().map(this::resolve).toArray();
        ReflectionUtils.makeAccessible(method);
        ReflectionUtils.invokeMethod(method, null, arguments);
    }

    private @Nullable Object resolve(DependencyDescriptor point) {
        DependencyPoint dependency = DependencyPoint.of(point);
        List<String> candidates = BeanCandidates.narrow(BeanCandidates.of(dependency, beans), dependency, beans);
        boolean ours =
                dependency.type().raw() == HttpStubs.class || dependency.type().raw() == Flusher.class;
        if (!ours
                && wiring.standIns().named(dependency) == null
                && !candidates.stream().allMatch(beans::containsSingleton)) {
            throw new SetupException("""
                    %s is a real bean, and none exists yet when @BeforeStart runs.
                      Needed by: %s
                    Take mocks, fakes, HttpStubs or Fixtures here, and use the bean in a @BeforeEach method.""".formatted(dependency.wanted(), dependency.place()));
        }
        return beans.resolveDependency(point, null);
    }
}
