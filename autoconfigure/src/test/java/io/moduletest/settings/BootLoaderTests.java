package io.moduletest.settings;

import static io.moduletest.settings.Environments.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.moduletest.ModuleTest;
import io.moduletest.settings.yaml.JsonWriter;
import io.moduletest.testing.Cases;
import io.moduletest.testing.ColdJvm;
import io.moduletest.testing.OneTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.Opcodes;
import org.springframework.asm.Type;
import org.springframework.core.env.ConfigurableEnvironment;
import org.yaml.snakeyaml.LoaderOptions;

/** What Spring Boot's own loader is given, and what it is spared. */
class BootLoaderTests {

    private static final String NO_BREAK = "\u00a0";

    /** Each level has nine aliases of the one before. */
    private static String nestedAliases(int levels, String indent) {
        StringBuilder text = new StringBuilder(indent + "a0: &a0 [x, x, x, x, x, x, x, x, x]\n");
        for (int i = 1; i < levels; i++) {
            text.append("%sa%d: &a%d [%s]\n".formatted(indent, i, i, ("*a" + (i - 1) + ", ").repeat(9)));
        }
        return text.toString();
    }

    @Test
    void whatWouldOverwhelmItIsRefusedIn256Megabytes(@TempDir Path folder) throws IOException, InterruptedException {
        assertThat(ColdJvm.run(folder, Floods.class, "-Xmx256m")
                        .output()
                        .lines()
                        .filter(line -> line.startsWith("=")))
                .satisfiesExactly(
                        line -> assertThat(line)
                                .contains("application-test.yml:6: Aliases add more than the limit of 100,000 nodes"),
                        line -> assertThat(line)
                                .contains("application-test.yml:8: Aliases add more than the limit of 100,000 nodes"),
                        line -> assertThat(line).contains("application-test.yml:", "limit of 20 million characters"),
                        line -> assertThat(line)
                                .contains(
                                        "application-test.yml:2000: The file has more than the limit of 1,000 documents"),
                        line -> assertThat(line).isEqualTo("= x 999"));
    }

    static class Floods {
        public static void main(String[] arguments) {
            System.out.println("= " + refusalOf(nestedAliases(6, "")));
            System.out.println(
                    "= " + refusalOf("module-test:\n  fixtures:\n" + nestedAliases(6, "    ") + "outside: *a0"));
            System.out.println("= "
                    + refusalOf(nestedAliases(4, "") + "b: " + ("{ " + "k".repeat(900) + ": ").repeat(10) + "*a3"
                            + " }".repeat(10)));
            System.out.println("= " + refusalOf("a: 1\n---\n".repeat(20_000)));
            System.out.println("= " + Environments.of(nestedAliases(5, "")).getProperty("a4[8][8][8][8][8]") + " "
                    + Environments.of(IntStream.range(0, 1_000)
                                    .mapToObj(i -> "a: " + i)
                                    .collect(Collectors.joining("\n---\n")))
                            .getProperty("a"));
        }
    }

    @Test
    void aSnakeYamlThatLacksWhatWeCallIsSaidToBeTooOld(@TempDir Path folder) throws IOException, InterruptedException {
        String name = Type.getInternalName(LoaderOptions.class);
        ClassWriter old = new ClassWriter(0);
        old.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, name, null, "java/lang/Object", null);
        Path file = folder.resolve("old/" + name + ".class");
        Files.createDirectories(file.getParent());
        Files.write(file, old.toByteArray());

        assertThat(ColdJvm.run(folder, OldLibraryCase.class, "-Xbootclasspath/a:" + folder.resolve("old"))
                        .output())
                .contains("= The SnakeYAML on the class path is too old", "org.yaml:snakeyaml");
    }

    @ModuleTest(modules = Floods.class, properties = "spring.config.location=classpath:slice/layers/")
    static class OldLibraryCase extends OneTest {
        public static void main(String[] arguments) {
            System.out.println("= " + Cases.failureOf(OldLibraryCase.class).getMessage());
        }
    }

    @Test
    void aliasesInOurOwnDataDoNotReachIt() {
        assertThat(Environments.settings("module-test:\n  fixtures:\n" + nestedAliases(6, "    "))
                        .fixture("a5")
                        .asList())
                .hasSize(9);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        a:~1                     | {"a":1}
        a:~~ ~1                  | {"a":1}
        a:~;  b:~x y             | {"a":{"b":"x y"}}
        a: { b:~1, "c":~"d" }    | {"a":{"b":1,"c":"d"}}
        a: { b: 1,;  c:~2 }      | {"a":{"b":1,"c":2}}
        a:;  - b:~1;    c:~2     | {"a":[{"b":1,"c":2}]}
        a: Note:~this, too:~that | {"a":"Note:~this, too:~that"}
        a: { b: Note:~this }     | {"a":{"b":"Note:~this"}}
        a: ["Note:~this"]        | {"a":["Note:~this"]}
        a: >-;  Note:~this       | {"a":"Note:~this"}
        a: ~~                    | {"a":"~~"}
        """)
    void aNoBreakSpaceIsASpaceOnlyAfterTheColonOfAKey(String yaml, String json) {
        String text = yaml.replace("~", NO_BREAK).replace(';', '\n');

        assertThat(JsonWriter.of(Environments.settings("module-test.fixtures.f:\n" + text.indent(2))
                        .fixture("f")))
                .isEqualTo(json.replace("~", NO_BREAK));
    }

    @Test
    void bootReadsThatSpaceAsWeDo() {
        ConfigurableEnvironment environment = Environments.of(
                "shop:~\n  port:~80\n  note:~'a:~b'\nmodule-test:\n  verbose:~true".replace("~", NO_BREAK));

        assertThat(environment.resolvePlaceholders("${shop.port} ${shop.note} ${module-test.verbose}"))
                .isEqualTo("80 a:" + NO_BREAK + "b true");
    }
}
