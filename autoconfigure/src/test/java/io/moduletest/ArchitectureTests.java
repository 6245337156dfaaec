package io.moduletest;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.ArchRule;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTests {

    /** Each may import those after it. */
    private static final List<String> LAYERS = Stream.of(
                    "", ".infrastructure", ".mocks", ".web", ".http", ".time", ".settings", ".redirect")
            .map(name -> "io.moduletest" + name)
            .toList();

    private static final JavaClasses LIBRARY = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.moduletest");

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
        assertThatThrownBy(() -> importsNothingAbove(List.of("io.moduletest.settings", "io.moduletest.time"), 1)
                        .check(LIBRARY))
                .hasMessageContaining("was violated");
    }

    @Test
    void everyPackageIsALayerAndIsCheckedForNullness() {
        classes().should().resideInAnyPackage(LAYERS.toArray(String[]::new)).check(LIBRARY);
        assertThat(LAYERS).allMatch(name -> LIBRARY.getPackage(name).isAnnotatedWith(NullMarked.class));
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
