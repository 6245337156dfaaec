package benchmark.probes;

import benchmark.Figures;
import java.util.Arrays;
import java.util.stream.Stream;
import net.bytebuddy.agent.ByteBuddyAgent;
import org.junit.jupiter.api.Test;

/** What a declared service costs the tests that do not use it. */
class UnusedServiceProbe {

    @Test
    void cost() {
        Timed.millisPerTest(HttpCostProbe.WithoutRequest.class);

        Stream<String> loaded = Arrays.<Class<?>>stream(ByteBuddyAgent.install().getAllLoadedClasses())
                .map(Class::getName);
        Figures.report("WireMock classes loaded", (double)
                loaded.filter(name -> name.contains("wiremock.")).count());
    }
}
