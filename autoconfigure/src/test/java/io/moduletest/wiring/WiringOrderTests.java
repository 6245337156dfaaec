package io.moduletest.wiring;

import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleSlice;
import io.moduletest.ModuleTest;
import io.moduletest.testing.Cases;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.ImportSelector;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ReflectionUtils;

/** The wiring never depends on the order in which the beans are registered. */
class WiringOrderTests {

    private static final List<Class<?>> order = new ArrayList<>();

    private static final List<Map<String, String>> wirings = new ArrayList<>();

    @Test
    void shuffledBeansGetTheSameWiring() {
        Random random = new Random(20261220);
        order.addAll(MockIdentityTests.ALL);
        order.addAll(List.of(
                AutomaticMockTests.Optionals.class,
                AutomaticMockTests.BeanMethods.class,
                AutomaticMockTests.EveryKindOfPoint.class,
                Eager.class,
                AsksEarly.class,
                NeedsTheClass.class));
        Set<List<Class<?>>> tried = new HashSet<>();
        for (int i = 0; i < 25; i++) {
            Collections.shuffle(order, random);
            tried.add(List.copyOf(order));
            Cases.pass(ShuffledCase.class);
        }

        assertThat(tried).hasSize(25);
        assertThat(wirings).hasSize(25).containsOnly(wirings.get(0));
        assertThat(wirings.get(0))
                .containsEntry("OneOfFour.east", "east")
                .containsEntry("AsksEarly.ledger", "ledger")
                .containsEntry("NeedsTheClass.job", "job")
                .hasSizeGreaterThan(30);
    }

    interface Late {}

    static class Eager {
        final Late late;

        Eager(ObjectProvider<Late> provider) {
            late = provider.getObject();
        }
    }

    static class AsksEarly {
        @Autowired(required = false)
        Late late;

        @Autowired(required = false)
        AutomaticMockTests.Ledger ledger;
    }

    record NeedsTheClass(AutomaticMockTests.Job job) {}

    static class Shuffled implements ImportSelector {
        @Override
        public String[] selectImports(AnnotationMetadata importing) {
            return order.stream().map(Class::getName).toArray(String[]::new);
        }
    }

    @ModuleTest(ShuffledCase.Module.class)
    static class ShuffledCase {

        @Import(Shuffled.class)
        static class Module {}

        @Test
        void record(@Autowired ModuleSlice slice) {
            IdentityHashMap<Object, String> names = new IdentityHashMap<>();
            slice.mocks().forEach((name, mock) -> names.put(mock, name));
            slice.realBeans().forEach((name, bean) -> names.put(bean, name));
            Map<String, String> wiring = new TreeMap<>();
            for (Object bean : slice.realBeans().values()) {
                ReflectionUtils.doWithFields(bean.getClass(), field -> {
                    ReflectionUtils.makeAccessible(field);
                    Object value = field.get(bean);
                    Collection<?> held = value instanceof Collection<?> many ? many : Collections.singleton(value);
                    wiring.put(
                            bean.getClass().getSimpleName() + "." + field.getName(),
                            held.stream().map(names::get).map(String::valueOf).collect(Collectors.joining(",")));
                });
            }
            wirings.add(wiring);
        }
    }
}
