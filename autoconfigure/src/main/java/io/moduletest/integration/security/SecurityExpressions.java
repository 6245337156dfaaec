package io.moduletest.integration.security;

import io.moduletest.support.ClassTraits;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.util.StringUtils;

/** Finds the beans that method security calls by name, as in {@code @PreAuthorize("@owners.has(#id)")}. */
final class SecurityExpressions {

    static final List<String> ANNOTATIONS = Stream.of("PreAuthorize", "PostAuthorize", "PreFilter", "PostFilter")
            .map("org.springframework.security.access.prepost."::concat)
            .toList();

    private static final Pattern TEXT = Pattern.compile("'[^']*'");
    private static final Pattern REFERENCE = Pattern.compile("@(\\w+)(?:\\s*\\??\\.\\s*(\\w+)\\s*(\\(\\s*\\)?)?)?");

    private SecurityExpressions() {}

    /** With the members that are used. A getter counts as its property. */
    static Map<String, Set<String>> beansNamedIn(Class<?> type) {
        return ANNOTATIONS.stream()
                .flatMap(annotation -> ClassTraits.annotations(type, annotation))
                .map(annotation -> TEXT.matcher(annotation.getString("value")).replaceAll("''"))
                .flatMap(expression -> REFERENCE.matcher(expression).results())
                .collect(Collectors.groupingBy(
                        reference -> reference.group(1),
                        Collectors.mapping(SecurityExpressions::member, Collectors.toSet())));
    }

    private static String member(MatchResult reference) {
        String name = reference.group(2);
        String parentheses = reference.group(3);
        if (name != null && parentheses == null) {
            return name;
        }
        return name != null && parentheses.endsWith(")") && name.matches("get[A-Z].*")
                ? StringUtils.uncapitalizeAsProperty(name.substring(3))
                : Objects.toString(name, "") + "()";
    }
}
