package io.moduletest;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchRule;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTests {

    /** Each may import those after it. */
    private static final List<String> LAYERS = Stream.of(
                    "slice",
                    "report",
                    "integration..",
                    "wiring",
                    "modules",
                    "setup",
                    "web",
                    "beans",
                    "infrastructure",
                    "mocks",
                    "values",
                    "http",
                    "http.clients",
                    "http.server",
                    "time.spring",
                    "time.hooks",
                    "time.concurrent",
                    "time.core",
                    "time",
                    "settings",
                    "settings.yaml",
                    "redirect",
                    "scope",
                    "support")
            .map(name -> "io.moduletest." + name)
            .toList();

    private static final int MOST_FILES = 25;

    static final JavaClasses LIBRARY = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.moduletest");

    private static final List<JavaClass> FILES = LIBRARY.stream()
            .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
            .toList();

    private static ArchRule importsNothingAbove(List<String> layers, int index) {
        return noClasses()
                .that()
                .resideInAPackage(layers.get(index))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(layers.subList(0, index).toArray(String[]::new));
    }

    @Test
    void importsPointDown() {
        for (int i = 1; i < LAYERS.size(); i++) {
            importsNothingAbove(LAYERS, i).check(LIBRARY);
        }
    }

    @Test
    void thatRuleFailsForAnImportThatPointsUp() {
        assertThatThrownBy(() -> importsNothingAbove(List.of("io.moduletest.settings", "io.moduletest.time.core"), 1)
                        .check(LIBRARY))
                .hasMessageContaining("was violated");
    }

    @Test
    void noIntegrationIsImported() {
        importsNothingAbove(List.of("io.moduletest.integration..", "io.moduletest.slice"), 1)
                .check(LIBRARY);
        slices().matching("io.moduletest.integration.(*)")
                .should()
                .notDependOnEachOther()
                .check(LIBRARY);
    }

    @Test
    void theRootPackageHoldsOnlyTheApi() {
        assertThat(FILES)
                .filteredOn(type -> type.getPackageName().equals("io.moduletest"))
                .isNotEmpty()
                .allMatch(type -> type.getAnnotationOfType(API.class).status() == API.Status.STABLE);
    }

    @Test
    void everyPackageIsALayerAndIsCheckedForNullness() {
        classes()
                .that()
                .resideOutsideOfPackage("io.moduletest")
                .should()
                .resideInAnyPackage(LAYERS.toArray(String[]::new))
                .check(LIBRARY);
        assertThat(FILES).allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
    }

    @Test
    void aPackageCanBeTakenInAtAGlance() {
        Map<String, Long> sizes =
                FILES.stream().collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting()));

        assertThat(sizes).allSatisfy((name, files) -> assertThat(files).as(name).isLessThanOrEqualTo(MOST_FILES));
    }

    @Test
    void noNameMeansTwoThings() {
        assertThat(FILES).map(JavaClass::getSimpleName).doesNotHaveDuplicates();
    }

    @Test
    void everyPublicTypeSaysWhetherItIsApi() {
        classes()
                .that()
                .arePublic()
                .and()
                .areTopLevelClasses()
                .should()
                .beAnnotatedWith(API.class)
                .check(LIBRARY);
    }

    @Test
    void onlyOnePackageRewritesBytecode() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.moduletest.redirect")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("java.lang.instrument")
                .check(LIBRARY);
    }
}
