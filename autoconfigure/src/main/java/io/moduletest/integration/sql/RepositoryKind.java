package io.moduletest.integration.sql;

import io.moduletest.beans.SetupException;
import io.moduletest.setup.TestClassSetup;
import io.moduletest.support.ClassNames;
import io.moduletest.support.ClassTraits;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.data.repository.core.support.AbstractRepositoryMetadata;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;

/** The Spring Data stores whose repositories a test can name. */
enum RepositoryKind {
    JPA("jpa", "Jpa"),
    JDBC("jdbc", "Jdbc");

    private static final Pattern STORE = Pattern.compile(
            "org\\.springframework\\.data\\.(?!repository|annotation|domain|querydsl|util|rest|history|core|aot)(\\w+)\\..*");

    /** How the names of the store's beans begin. */
    final String prefix;

    final String enabling;

    final String extension;

    final String auditing;

    RepositoryKind(String prefix, String name) {
        String config = "org.springframework.data." + prefix + ".repository.config.";
        this.prefix = prefix;
        this.enabling = config + "Enable" + name + "Repositories";
        this.extension = config + name + "RepositoryConfigExtension";
        this.auditing = config + "Enable" + name + "Auditing";
    }

    /** As Spring Data decides: by the interfaces that a repository extends, and by the annotations of its entity. */
    static RepositoryKind of(Class<?> repository, TestClassSetup test) {
        Class<?> entity = entityOf(repository);
        Set<String> traits = new TreeSet<>(ClassTraits.of(repository));
        traits.addAll(ClassTraits.of(entity));
        List<String> stores = traits.stream()
                .map(STORE::matcher)
                .filter(Matcher::matches)
                .map(found -> found.group(1))
                .toList();
        String other = stores.stream()
                .filter(store -> !store.matches("jpa|envers|jdbc|relational"))
                .findFirst()
                .orElse(null);
        boolean reactive = traits.stream()
                .anyMatch(trait -> trait.matches(".*\\.repository\\.(reactive\\.|kotlin\\.Coroutine).*"));
        if (!reactive
                && (stores.contains("jpa") || (other == null && traits.contains("jakarta.persistence.Entity")))
                && JPA.isPresent(test)) {
            return JPA;
        }
        if (!reactive && other == null && JDBC.isPresent(test)) {
            return JDBC;
        }
        String named = "@ModuleTest on %s names %s"
                .formatted(test.classes().testClass().getSimpleName(), repository.getSimpleName());
        if (other == null && !reactive) {
            throw new SetupException("""
                    %s, and no store on the class path keeps its %s.
                    For JPA, annotate that with @Entity and add spring-boot-starter-data-jpa. For JDBC, add spring-boot-starter-data-jdbc.""".formatted(named, entity.getSimpleName()));
        }
        String store = other == null ? "r2dbc" : other;
        throw new SetupException("""
                %s, a repository of spring-data-%s. That store is not supported as a module: only JPA, JDBC and MyBatis are.
                Take it out of @ModuleTest to get a mock. For the real one, on a server that the test provides, also add:
                  @ImportAutoConfiguration({%s})""".formatted(named, store, importsFor(store, reactive, test.loader())));
    }

    static Class<?> entityOf(Class<?> repository) {
        return AbstractRepositoryMetadata.getMetadata(repository).getDomainType();
    }

    private boolean isPresent(TestClassSetup test) {
        return ClassUtils.isPresent(extension, test.loader());
    }

    /** Those on the class path, since Boot 4 renamed them. Without any, those that the store's starter would bring. */
    private static String importsFor(String store, boolean reactive, ClassLoader loader) {
        String name = store.equals("mongodb") ? "Mongo" : StringUtils.capitalize(store);
        String style = reactive ? "(Reactive)?" : "";
        String pattern = "(Data)?" + style + name + style + "(Data|Repositories|Client|RestClient)?AutoConfiguration";
        List<String> found = ImportCandidates.load(AutoConfiguration.class, loader).getCandidates().stream()
                .map(ClassNames::simpleName)
                .filter(candidate -> candidate.matches(pattern))
                .toList();
        List<String> names = !found.isEmpty()
                ? found
                : Stream.of("%s", "Data%s", "Data%sRepositories")
                        .map(form -> form.formatted(name) + "AutoConfiguration")
                        .toList();
        return names.stream().map(each -> each + ".class").collect(Collectors.joining(", "));
    }
}
