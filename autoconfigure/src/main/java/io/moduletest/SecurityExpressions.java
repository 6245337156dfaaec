package io.moduletest;

import java.lang.reflect.AnnotatedElement;
import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/** Finds the beans that method security calls by name, as in {@code @PreAuthorize("@owners.has(#id)")}. */
final class SecurityExpressions {

    static final String PRE_AUTHORIZE = "org.springframework.security.access.prepost.PreAuthorize";
    static final String POST_AUTHORIZE = "org.springframework.security.access.prepost.PostAuthorize";

    private static final Pattern TEXT = Pattern.compile("'[^']*'");
    private static final Pattern REFERENCE = Pattern.compile("@(\\w+)");

    private SecurityExpressions() {}

    static Set<String> beansNamedIn(Class<?> type) {
        return Stream.<AnnotatedElement>concat(
                        Stream.of(type),
                        Arrays.stream(
                                ReflectionUtils.getUniqueDeclaredMethods(type, ReflectionUtils.USER_DECLARED_METHODS)))
                .map(element -> MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY))
                .flatMap(annotations ->
                        Stream.concat(annotations.stream(PRE_AUTHORIZE), annotations.stream(POST_AUTHORIZE)))
                .map(annotation -> TEXT.matcher(annotation.getString("value")).replaceAll(""))
                .flatMap(expression -> REFERENCE.matcher(expression).results())
                .map(reference -> reference.group(1))
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
