package benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.springframework.util.FileSystemUtils;

/** A generated application whose modules have 8 beans each and 3 dependencies on the next module, with its tests in every style. */
record Workload(List<Path> classes) {

    private static final String IMPORTS = Stream.of(
                    "static org.junit.jupiter.api.Assertions",
                    "static org.mockito.Mockito",
                    "static org.springframework.test.web.servlet.request.MockMvcRequestBuilders",
                    "static org.springframework.test.web.servlet.result.MockMvcResultMatchers",
                    "io.moduletest",
                    "org.junit.jupiter.api",
                    "org.springframework.beans.factory.annotation",
                    "org.springframework.boot.test.context",
                    "org.springframework.boot.webmvc.test.autoconfigure",
                    "org.springframework.context.annotation",
                    "org.springframework.stereotype",
                    "org.springframework.test.context",
                    "org.springframework.test.context.bean.override.mockito",
                    "org.springframework.test.context.junit.jupiter",
                    "org.springframework.test.web.servlet",
                    "org.springframework.web.bind.annotation",
                    "org.springframework.web.client")
            .map(name -> "import " + name + ".*;\n")
            .collect(Collectors.joining());

    private static final List<String> MODULE = List.of(
            "@Configuration @ComponentScan public class Module# {}",
            "@Service public class Prices# { public int of(String sku) { return 1; } }",
            "@Service public class Stock# { public boolean has(String sku) { return true; } }",
            "public interface Audit# { void record(String sku); }",
            "@Service public class Trail# implements Audit# { public void record(String sku) {} }",
            "@Service public class Rounding# { public int up(int amount) { return amount; } }",
            """
            @Service public class Pricing# {
                private final Prices% next; private final Prices# own;
                public Pricing#(Prices% next, Prices# own) { this.next = next; this.own = own; }
                public int total(String sku, int count) { return next.of(sku) * count + own.of(sku); }
            }""",
            """
            @Service public class Booking# {
                private final Stock% next; private final Stock# own;
                public Booking#(Stock% next, Stock# own) { this.next = next; this.own = own; }
                public boolean book(String sku) { return next.has(sku) && own.has(sku); }
            }""",
            """
            @Service public class Logging# {
                private final Audit% next; private final Audit# own;
                public Logging#(Audit% next, Audit# own) { this.next = next; this.own = own; }
                public void log(String sku) { next.record(sku); own.record(sku); }
            }""",
            """
            @Service public class Facade# {
                private final Pricing# pricing; private final Booking# booking; private final Logging# logging; private final Rounding# rounding;
                public Facade#(Pricing# p, Booking# b, Logging# l, Rounding# r) { pricing = p; booking = b; logging = l; rounding = r; }
                public int place(String sku, int count) { logging.log(sku); return booking.book(sku) ? rounding.up(pricing.total(sku, count)) : -1; }
            }""");

    private static final String CONTROLLER = """
            @RestController public class Orders# {
                public record Total(int amount) {}
                private final Facade# facade;
                public Orders#(Facade# facade) { this.facade = facade; }
                @GetMapping("/m#/{sku}") Total total(@PathVariable String sku) { return new Total(facade.place(sku, 2)); }
            }""";

    private static final String CONTROLLER_TESTS =
            "class M#Tests { @Autowired MockMvc mvc; ! Facade# facade;\n" + tenTimes("""
            @Test void serves?() throws Exception {
                when(facade.place("sku", 2)).thenReturn(?);
                mvc.perform(get("/m#/sku")).andExpect(status().isOk()).andExpect(content().string("{\\"amount\\":?}"));
            }
            """) + "}";

    private static final String GATEWAY = """
            @Component public class Gateway {
                private final RestClient client;
                public Gateway(@Value("${rates.url}") String url) { client = RestClient.create(url); }
                public String rate() { return client.get().uri("/rate").retrieve().body(String.class); }
            }""";

    private static final String GATEWAY_TESTS = "@Autowired app.rates.Gateway gateway;\n"
            + tenTimes("@Test void reads?() { assertEquals(\"high\", gateway.rate()); }\n") + "}";

    private static final String WIREMOCK_EXTENSION = """
            import com.github.tomakehurst.wiremock.client.WireMock;
            import com.github.tomakehurst.wiremock.core.WireMockConfiguration;
            import com.github.tomakehurst.wiremock.junit5.WireMockExtension;
            @SpringBootTest(classes = app.rates.Gateway.class) class BootTests {
                @org.junit.jupiter.api.extension.RegisterExtension static WireMockExtension server =
                        WireMockExtension.newInstance().options(WireMockConfiguration.options().dynamicPort().bindAddress("127.0.0.1")).build();
                @DynamicPropertySource static void url(DynamicPropertyRegistry registry) { registry.add("rates.url", () -> "http://127.0.0.1:" + server.getPort()); }
                @BeforeEach void stub() { server.stubFor(WireMock.get("/rate").willReturn(WireMock.ok("high"))); }
            """;

    // Every feature is on, and the file has something for each to read.
    private static final String TEST_YAML = """
            module-test:
              time: { zone: UTC }
              mocks:
                Prices1: [{ call: of, args: [other], returns: 7 }]
              http:
                rates:
                  url-property: rates.url
                  stubs: [{ request: GET /rate, body: high }]
              presets:
                down: { http: { rates: { stubs: [{ request: GET /rate, status: 503 }] } } }
            """;

    static String tenTimes(String template) {
        return IntStream.range(0, 10)
                .mapToObj(i -> template.replace("?", String.valueOf(i)))
                .collect(Collectors.joining());
    }

    static Workload generate(Path folder, int modules) {
        try {
            Sources sources = Sources.in(folder);
            sources.add("app.rates", GATEWAY);
            sources.add("app.tests.http", "@ModuleTest(app.rates.Gateway.class) class SliceTests {" + GATEWAY_TESTS);
            sources.add("app.tests.http", WIREMOCK_EXTENSION + GATEWAY_TESTS);
            for (int i = 0; i < modules; i++) {
                addModule(sources, i, (i + 1) % modules);
            }
            List<Path> classes = sources.compile();
            Files.writeString(
                    sources.classes().resolve("application.yml"),
                    "rates.url: http://127.0.0.1:1\nspring.jpa.open-in-view: false\n");
            Files.writeString(sources.testClasses().resolve("application-test.yml"), TEST_YAML);
            return new Workload(classes);
        } catch (IOException ex) {
            throw new UncheckedIOException(ex);
        }
    }

    private static void addModule(Sources sources, int own, int next) throws IOException {
        UnaryOperator<String> fill = template -> ("import app.m#.*;\nimport app.m%.*;\n" + template)
                .replace("#", String.valueOf(own))
                .replace("%", String.valueOf(next));
        for (String type : MODULE) {
            sources.add("app.m" + own, fill.apply(type));
        }
        for (Style style : Style.values()) {
            sources.add("app.tests." + style.packageName(), fill.apply(style.testClass()));
        }
        sources.add("app.web", fill.apply(CONTROLLER));
        sources.add(
                "app.tests.webmvc",
                fill.apply("@WebMvcTest(app.web.Orders#.class) " + CONTROLLER_TESTS.replace("!", "@MockitoBean")));
        sources.add(
                "app.tests.webslice",
                fill.apply("@ModuleTest(app.web.Orders#.class) " + CONTROLLER_TESTS.replace("!", "@Autowired")));
    }

    record Sources(Path root, List<String> files) {

        /** Empties the folder, and begins with the application class. */
        static Sources in(Path folder) throws IOException {
            FileSystemUtils.deleteRecursively(folder);
            Sources sources = new Sources(folder.resolve("src"), new ArrayList<>());
            sources.add("app", "@org.springframework.boot.autoconfigure.SpringBootApplication public class App {}");
            return sources;
        }

        /** This and {@link #testClasses} are named as by Maven, since Modulith goes by that. */
        Path classes() {
            return root.resolveSibling("target/classes").toAbsolutePath();
        }

        Path testClasses() {
            return classes().resolveSibling("test-classes");
        }

        /** Returns the class path. */
        List<Path> compile() throws IOException {
            Path classes = Files.createDirectories(classes());
            List<String> arguments =
                    new ArrayList<>(List.of("-parameters", "-proc:none", "-nowarn", "-d", classes.toString()));
            arguments.addAll(files);
            if (ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)) != 0) {
                throw new IllegalStateException("The workload in " + root + " does not compile");
            }
            Files.move(
                    classes.resolve("app/tests"),
                    Files.createDirectories(testClasses().resolve("app")).resolve("tests"));
            return List.of(testClasses(), classes);
        }

        void add(String packageName, String type) throws IOException {
            String name = type.replaceFirst("(?s).*?(?<!\\.)\\b(?:class|interface) (\\w+).*", "$1");
            Path file = Files.createDirectories(root.resolve(packageName.replace('.', '/')))
                    .resolve(name + ".java");
            Files.writeString(file, "package " + packageName + ";\n" + IMPORTS + type);
            files.add(file.toString());
        }
    }
}
