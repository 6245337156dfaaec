package io.moduletest.report;

import io.moduletest.beans.BeanCandidates;
import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.ModuleBean;
import io.moduletest.beans.TestedApplication;
import io.moduletest.modules.PropertiesBeans;
import io.moduletest.wiring.StandIn;
import io.moduletest.wiring.StandInResolver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.mockito.Mockito;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** The slice's real beans and mocks, and who needs whom. Making it creates no bean. */
@API(status = API.Status.INTERNAL)
public record SliceGraph(List<Node> nodes, List<Edge> edges) {

    enum Kind {
        REAL,
        MOCK,
        FAKE
    }

    record Node(String name, String type, Kind kind) {}

    record Edge(Node from, Node to) {}

    /** Without configuration classes, fakes, infrastructure and what a bean override has mocked. */
    public static List<ModuleBean> realBeans(DefaultListableBeanFactory beans, TestedApplication application) {
        return ModuleBean.in(beans, application).stream()
                .filter(bean -> !bean.isFake()
                        && !PropertiesBeans.isAdded(bean.definition())
                        && !isOverriddenByMock(bean.name(), beans))
                .filter(bean ->
                        !bean.isConfiguration() && bean.definition().getRole() == BeanDefinition.ROLE_APPLICATION)
                .toList();
    }

    private static boolean isOverriddenByMock(String name, DefaultListableBeanFactory beans) {
        return beans.containsSingleton(name) && BeanCandidates.isMock(beans.getSingleton(name));
    }

    public static SliceGraph of(
            DefaultListableBeanFactory beans, TestedApplication application, StandInResolver wiring) {
        Map<String, Node> nodes = new TreeMap<>();
        List<ModuleBean> real = realBeans(beans, application);
        for (Class<?> named : wiring.derivedModules()) {
            for (String name : beans.getBeanNamesForType(named, true, false)) {
                nodes.put(name, new Node(name, named.getSimpleName(), Kind.REAL));
            }
        }
        real.forEach(bean -> nodes.put(bean.publicName(), nodeOf(bean)));
        for (String name : beans.getBeanDefinitionNames()) {
            if (isOverriddenByMock(name, beans)) {
                Class<?> type = Mockito.mockingDetails(beans.getSingleton(name))
                        .getMockCreationSettings()
                        .getTypeToMock();
                nodes.put(name, new Node(name, type.getSimpleName(), Kind.MOCK));
            }
        }
        for (StandIn standIn : wiring.standIns().all()) {
            if (standIn.kind() == StandIn.Kind.MOCK) {
                nodes.put(
                        standIn.name(),
                        new Node(standIn.name(), standIn.key().type().toString(), Kind.MOCK));
            } else if (standIn.kind() == StandIn.Kind.FAKE) {
                nodes.put(
                        standIn.name(),
                        new Node(
                                standIn.name(),
                                label(standIn.type(), standIn.key().type().raw()),
                                Kind.FAKE));
            }
        }
        List<ModuleBean> needers = new ArrayList<>(real);
        for (ModuleBean bean : ModuleBean.in(beans, application)) {
            // A configuration class is shown only where it explains a mock.
            if (bean.isConfiguration()
                    && !bean.isFake()
                    && neededBy(bean, nodes, beans, wiring).stream().anyMatch(node -> node.kind() != Kind.REAL)) {
                needers.add(bean);
                nodes.put(bean.publicName(), nodeOf(bean));
            }
        }
        needers.sort(Comparator.comparing(ModuleBean::publicName));
        Set<Edge> edges = new LinkedHashSet<>();
        for (ModuleBean bean : needers) {
            Node from = Objects.requireNonNull(nodes.get(bean.publicName()));
            neededBy(bean, nodes, beans, wiring).forEach(to -> edges.add(new Edge(from, to)));
        }
        return new SliceGraph(List.copyOf(nodes.values()), List.copyOf(edges));
    }

    private static Node nodeOf(ModuleBean bean) {
        return new Node(bean.publicName(), label(bean.instanceType(), bean.type()), Kind.REAL);
    }

    private static List<Node> neededBy(
            ModuleBean bean, Map<String, Node> nodes, DefaultListableBeanFactory beans, StandInResolver wiring) {
        Set<String> targets = new LinkedHashSet<>();
        bean.dependencies().forEach(dependency -> targets.addAll(targetsOf(dependency, bean, beans, wiring)));
        // Those that only the running context showed.
        Arrays.stream(beans.getDependenciesForBean(bean.name())).sorted().forEach(targets::add);
        return targets.stream()
                .map(target -> nodes.get(BeanFactoryUtils.transformedBeanName(target)))
                .filter(Objects::nonNull)
                .toList();
    }

    private static String label(Class<?> type, Class<?> ifAnonymous) {
        return (type.isAnonymousClass() ? ifAnonymous : type).getSimpleName();
    }

    private static List<String> targetsOf(
            DependencyPoint dependency, ModuleBean bean, DefaultListableBeanFactory beans, StandInResolver wiring) {
        List<String> real = BeanCandidates.of(dependency, bean, beans);
        if (dependency.need() == DependencyPoint.Need.COLLECTION) {
            return Stream.concat(
                            real.stream().filter(name -> !name.equals(bean.name())),
                            wiring.standIns().fitting(dependency).stream().map(StandIn::name))
                    .toList();
        }
        if (!real.isEmpty()) {
            return BeanCandidates.narrow(real, dependency, beans);
        }
        StandIn own = wiring.standIns().own(dependency);
        List<StandIn> best = own != null ? List.of(own) : wiring.best(dependency);
        return best.size() == 1 ? List.of(best.get(0).name()) : List.of();
    }

    /** The type, and the name too where it is not the type's usual one. */
    static String label(Node node) {
        // Spring names a @MockitoBean that replaces nothing after its class, and numbers it.
        String name = node.name().replaceFirst("#0$", "");
        return name.equalsIgnoreCase(node.type()) || (name.endsWith(node.type()) && name.contains("."))
                ? node.type()
                : node.type() + " '" + node.name() + "'";
    }

    List<Node> needersOf(Node node) {
        return edges.stream()
                .filter(edge -> edge.to().equals(node))
                .map(Edge::from)
                .toList();
    }
}
