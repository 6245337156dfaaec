package io.moduletest.integration.sql;

import io.moduletest.support.ClassNames;
import io.moduletest.support.DaemonThreads;
import io.moduletest.support.ReflectiveAccess;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.springframework.util.ClassUtils;

/**
 * On a cold JVM most of a store's start and of its first query goes into loading classes, one part after the other. This
 * loads the later parts beside the test's thread, and leaves nothing behind that a test could see.
 */
final class StoreWarmUp {

    private static final AtomicBoolean BEGUN = new AtomicBoolean();

    private static final AtomicBoolean QUERIES_BEGUN = new AtomicBoolean();

    /** Hibernate uses nearly every class in these. */
    private static final List<String> PACKAGES = List.of(
            "type.descriptor.java",
            "annotations",
            "boot.models.annotations.internal",
            "engine.spi",
            "query.criteria",
            "metamodel.mapping");

    private static final String HQL = "select count(e), e from Sample e where e.name = :name and e.amount > :amount";

    /** Large classes in the order of their use. Verifying each loads many others. */
    private static final List<String> HIBERNATE = List.of(
            "boot.model.internal.EntityBinder",
            "boot.model.internal.PropertyBinder",
            "boot.model.internal.BasicValueBinder",
            "boot.internal.SessionFactoryOptionsBuilder",
            "internal.SessionFactoryImpl",
            "event.service.internal.EventListenerRegistryImpl",
            "dialect.function.CommonFunctionFactory",
            "query.sqm.internal.SqmCriteriaNodeBuilder",
            "persister.entity.SingleTableEntityPersister",
            "metamodel.mapping.internal.MappingModelCreationHelper",
            "metamodel.mapping.internal.ToOneAttributeMapping",
            "loader.ast.internal.LoaderSelectBuilder",
            "sql.ast.spi.AbstractSqlAstTranslator",
            "internal.SessionImpl",
            "query.hql.internal.SemanticQueryBuilder",
            "query.sqm.sql.BaseSqmToSqlAstConverter");

    private StoreWarmUp() {}

    static void begin() {
        if (BEGUN.compareAndSet(false, true)) {
            start(StoreWarmUp::hibernate);
            start(StoreWarmUp::database);
        }
    }

    /** Only once Boot has taken over logging, since this runs Hibernate's code. */
    static void beginQueries() {
        if (QUERIES_BEGUN.compareAndSet(false, true)) {
            start(StoreWarmUp::json);
            start(StoreWarmUp::queries);
        }
    }

    private static void start(Callable<?> part) {
        DaemonThreads.start("module-test-warm-up", () -> {
            try {
                part.call();
            } catch (Exception | LinkageError ex) {
                // The library is absent or of another version. If it is broken, the test meets the same failure.
            }
        });
    }

    private static Object database() throws SQLException {
        try (Connection connection = EmbeddedEngine.H2.connect("jdbc:h2:mem:");
                Statement statement = connection.createStatement()) {
            statement.execute(
                    "create table sample (id bigint primary key, parent bigint references sample); insert into sample values (1, 1)");
            return H2Script.of(statement);
        }
    }

    private static Object json() throws ReflectiveOperationException {
        return Class.forName("org.hibernate.type.format.jackson.Jackson3JsonFormatMapper")
                .getConstructor()
                .newInstance();
    }

    private static Object hibernate() throws ReflectiveOperationException {
        ClassLoader loader = StoreWarmUp.class.getClassLoader();
        Map<String, List<String>> byPackage = ClassNames.under("org.hibernate", loader).stream()
                .collect(Collectors.groupingBy(ClassUtils::getPackageName));
        for (String name : PACKAGES) {
            byPackage
                    .getOrDefault("org.hibernate." + name, List.of())
                    .forEach(type -> ClassUtils.isPresent(type, loader));
        }
        List<Object> linked = new ArrayList<>();
        for (String name : HIBERNATE) {
            // This links the class, and runs none of its code.
            linked.add(Class.forName("org.hibernate." + name, false, loader).getDeclaredConstructors());
        }
        return linked;
    }

    private static Object queries() throws ReflectiveOperationException {
        Object parsers = Class.forName("org.hibernate.query.hql.internal.HqlParseTreeBuilder")
                .getField("INSTANCE")
                .get(null);
        return ReflectiveAccess.result(
                ReflectiveAccess.result(
                        parsers, "buildHqlParser", HQL, ReflectiveAccess.result(parsers, "buildHqlLexer", HQL)),
                "statement");
    }
}
