package io.moduletest.wiring;

import java.lang.reflect.Member;
import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;

/**
 * What stands in for each dependency that the slice lacks.
 *
 * @param pinned points that get their stand-in although Spring has a candidate, which cannot be the one meant
 * @param absentPrerequisites names in {@code @DependsOn} that are no bean, with the beans that name them
 * @param definitions the definitions that the plan was made for
 */
@API(status = API.Status.INTERNAL)
public record MockPlan(
        Map<MockKey, StandIn> standIns,
        Map<Site, MockKey> pinned,
        Map<String, List<String>> absentPrerequisites,
        List<String> definitions) {

    record Site(String beanName, Member member, String name) {}
}
