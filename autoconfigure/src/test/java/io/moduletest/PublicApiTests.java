package io.moduletest;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.lang.annotation.Target;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.junit.jupiter.api.Test;
import org.springframework.util.ObjectUtils;

/** The API is what {@code public-api.txt} lists. A line there may be added, but never changed or removed. */
class PublicApiTests {

    @Test
    void theApiIsTheListedOne() throws IOException {
        List<String> actual = new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages("io.moduletest").stream()
                        .filter(type -> type.getModifiers().stream()
                                .anyMatch(modifier -> modifier.name().equals("PUBLIC")))
                        .<Class<?>>map(JavaClass::reflect)
                        .filter(PublicApiTests::isApi)
                        .sorted(Comparator.comparing(Class::getName))
                        .flatMap(PublicApiTests::describe)
                        .toList();
        Files.write(Path.of("target", "public-api.txt"), actual);

        assertThat(actual)
                .as("target/public-api.txt holds today's API")
                .containsExactlyElementsOf(Files.readAllLines(Path.of("public-api.txt")));
    }

    private static boolean isApi(Class<?> type) {
        API api = type.getAnnotation(API.class);
        Class<?> outer = type.getDeclaringClass();
        return Modifier.isPublic(type.getModifiers())
                && (api == null || api.status() != API.Status.INTERNAL)
                && (outer == null || isApi(outer));
    }

    private static Stream<String> describe(Class<?> type) {
        Stream<String> members = Stream.<Member[]>of(
                        type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
                .flatMap(Arrays::stream)
                .filter(member ->
                        !member.isSynthetic() && (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
                .map(member -> "    " + describe(member).replace(type.getName() + ".", ""))
                .sorted();
        Target target = type.getAnnotation(Target.class);
        String superclass = type.getSuperclass() == null
                ? ""
                : " extends " + type.getSuperclass().getName();
        return Stream.concat(
                Stream.of(type.toGenericString()
                        + superclass
                        + (target == null ? "" : " on " + Arrays.toString(target.value()))),
                members);
    }

    private static String describe(Member member) {
        if (member instanceof Method method && method.getDefaultValue() != null) {
            return method.toGenericString() + " default " + ObjectUtils.nullSafeToString(method.getDefaultValue());
        }
        return member instanceof Executable executable
                ? executable.toGenericString()
                : ((Field) member).toGenericString();
    }
}
