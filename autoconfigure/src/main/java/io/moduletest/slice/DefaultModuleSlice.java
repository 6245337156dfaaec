package io.moduletest.slice;

import io.moduletest.ModuleSlice;
import io.moduletest.beans.ModuleBean;
import io.moduletest.modules.PropertiesBeans;
import io.moduletest.report.FailureReport;
import io.moduletest.report.MermaidDiagram;
import io.moduletest.report.SliceGraph;
import io.moduletest.setup.TestClassSetup;
import io.moduletest.wiring.GivenCollaborators;
import io.moduletest.wiring.SliceBeanFactory;
import io.moduletest.wiring.StandInResolver;
import io.moduletest.wiring.StartFailure;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;

/** The test's view of its slice. */
final class DefaultModuleSlice implements ModuleSlice {

    private final TestClassSetup test;

    private final SliceBeanFactory beans;

    private final Supplier<@Nullable StandInResolver> wiring;

    private final Supplier<FailureReport.Happenings> happenings;

    /** The wiring is null until the mocks are planned. */
    DefaultModuleSlice(
            TestClassSetup test,
            SliceBeanFactory beans,
            Supplier<@Nullable StandInResolver> wiring,
            Supplier<FailureReport.Happenings> happenings) {
        this.test = test;
        this.beans = beans;
        this.wiring = wiring;
        this.happenings = happenings;
    }

    @Override
    public Set<Class<?>> modules() {
        Set<Class<?>> modules = new LinkedHashSet<>();
        for (ModuleBean bean : ModuleBean.in(beans, test.application())) {
            boolean named = bean.beanMethod() == null && test.spec().modules().contains(bean.type());
            if (named
                    || (bean.isConfiguration()
                            && !bean.isFake()
                            && !PropertiesBeans.isAdded(bean.definition())
                            && !test.spec().testConfigurations().contains(bean.type()))) {
                modules.add(bean.type());
            }
        }
        return Collections.unmodifiableSet(modules);
    }

    @Override
    public Map<String, Object> realBeans() {
        Map<String, Object> real = new TreeMap<>();
        for (ModuleBean bean : SliceGraph.realBeans(beans, test.application())) {
            real.put(bean.publicName(), beans.getBean(bean.publicName()));
        }
        return Collections.unmodifiableMap(real);
    }

    @Override
    public Map<String, Object> mocks() {
        return Collections.unmodifiableMap(
                Objects.requireNonNull(wiring.get()).standIns().mocks());
    }

    @Override
    public <T> T create(Class<T> type, Object... collaborators) {
        GivenCollaborators given = new GivenCollaborators(type, collaborators);
        try {
            T instance = beans.createWith(type, given);
            given.checkAllUsed();
            return instance;
        } catch (BeansException ex) {
            throw StartFailure.explain(ex, beans, test.application());
        }
    }

    @Override
    public String report() {
        return describe().text(Integer.MAX_VALUE);
    }

    @Override
    public String diagram() {
        return MermaidDiagram.draw(graph());
    }

    FailureReport describe() {
        return new FailureReport(
                graph(), happenings.get(), FailureReport.Omissions.of(beans, test.application(), wiring.get()));
    }

    private SliceGraph graph() {
        StandInResolver wired = wiring.get();
        return wired == null ? new SliceGraph(List.of(), List.of()) : SliceGraph.of(beans, test.application(), wired);
    }
}
