package io.moduletest.wiring;

import io.moduletest.Missing;
import io.moduletest.beans.BeanCandidates;
import io.moduletest.beans.DependencyPoint;
import io.moduletest.beans.ModuleBean;
import io.moduletest.beans.TestedApplication;
import io.moduletest.mocks.SliceMocks;
import io.moduletest.modules.ModuleCompleter;
import io.moduletest.modules.ModuleRules;
import io.moduletest.setup.ModuleSpec;
import io.moduletest.setup.SliceSetup;
import io.moduletest.support.Integrations;
import java.util.ArrayList;
import java.util.List;
import org.apiguardian.api.API;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;

/** Decides which of the points that can do without a bean get a mock all the same. */
@API(status = API.Status.INTERNAL)
public record OptionalPoints(ModuleSpec spec, boolean mockOptional) {

    public static OptionalPoints of(SliceSetup setup) {
        return new OptionalPoints(setup.test().spec(), setup.settings().mockOptional());
    }

    /** Under {@link Missing#REAL}, those that the whole application would fill with what a library makes for it. */
    boolean areFilled(DependencyPoint point) {
        Class<?> type = point.type().raw();
        boolean wanted = spec.missing() == Missing.REAL
                && (ModuleSpec.isDerived(type)
                        || Integrations.any(ModuleRules.class, library -> library.implementsFor(type)));
        return (wanted
                        || (mockOptional
                                && spec.missing() != Missing.FAIL
                                && point.need() == DependencyPoint.Need.OPTIONAL))
                && couldBeMocked(type);
    }

    private static boolean couldBeMocked(Class<?> type) {
        return type != Object.class && SliceMocks.whyNotMockable(type) == null && !ModuleCompleter.isAlwaysReal(type);
    }

    /** For the report: the modules' points that have got nothing, each with what would fill it. */
    public static List<String> leftEmpty(
            DefaultListableBeanFactory beans, TestedApplication application, StandInResolver wiring) {
        List<String> lines = new ArrayList<>();
        for (ModuleBean bean : ModuleBean.in(beans, application)) {
            for (DependencyPoint point : bean.dependencies()) {
                Class<?> type = point.type().raw();
                if (point.need() != DependencyPoint.Need.REQUIRED
                        && BeanCandidates.of(point, beans).isEmpty()
                        && wiring.standIns().fitting(point).isEmpty()
                        && !(beans instanceof SliceBeanFactory slice && slice.provides(type))) {
                    lines.add("%s in %s: add the class that defines one to @ModuleTest%s"
                            .formatted(
                                    point.wanted(),
                                    point.place(),
                                    couldBeMocked(type) ? ", or mock = " + type.getSimpleName() + ".class" : ""));
                }
            }
        }
        return lines;
    }
}
