package io.moduletest.integration.security;

import io.moduletest.support.ClassTraits;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the beans that method security calls by name, as in {@code @PreAuthorize("@owners.has(#id)")}. */
final class SecurityExpressions {

    private static final String PRE_AUTHORIZE = "org.springframework.security.access.prepost.PreAuthorize";
    private static final String POST_AUTHORIZE = "org.springframework.security.access.prepost.PostAuthorize";

    private static final Pattern TEXT = Pattern.compile("'[^']*'");
    private static final Pattern REFERENCE = Pattern.compile("@(\\w+)");

    private SecurityExpressions() {}

    static Set<String> beansNamedIn(Class<?> type) {
        return Stream.concat(
                        ClassTraits.annotations(type, PRE_AUTHORIZE), ClassTraits.annotations(type, POST_AUTHORIZE))
                .map(annotation -> TEXT.matcher(annotation.getString("value")).replaceAll(""))
                .flatMap(expression -> REFERENCE.matcher(expression).results())
                .map(reference -> reference.group(1))
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
