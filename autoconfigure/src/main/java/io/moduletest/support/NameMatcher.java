package io.moduletest.support;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Compares names as people mistype them. */
@API(status = API.Status.INTERNAL)
public final class NameMatcher {

    private static final int MOST_LISTED = 12;

    private NameMatcher() {}

    /** A sentence to append to an error, with a leading space: the nearest name, else the valid ones, else nothing. */
    public static String suggestion(String wrong, Collection<String> valid) {
        List<String> names = valid.stream().distinct().sorted().toList();
        if (names.isEmpty()) {
            return "";
        }
        String nearest = nearest(wrong, names);
        if (nearest != null) {
            return " Did you mean '" + nearest + "'?";
        }
        int rest = names.size() - MOST_LISTED;
        return " Valid names: " + String.join(", ", rest > 0 ? names.subList(0, MOST_LISTED) : names)
                + (rest > 0 ? " and " + rest + " more." : ".");
    }

    /** The valid name that is a likely slip away from the wrong one, if there is such. */
    public static @Nullable String nearest(String wrong, Collection<String> valid) {
        String typed = relaxed(wrong);
        String nearest = null;
        int least = Math.max(2, typed.length() / 3) + 1;
        for (String name : new TreeSet<>(valid)) {
            String candidate = relaxed(name);
            if (Math.abs(candidate.length() - typed.length()) < least && typed.length() < 500) {
                int distance = distance(typed, candidate);
                if (distance < least && distance < Math.max(typed.length(), candidate.length())) {
                    least = distance;
                    nearest = name;
                }
            }
        }
        return nearest;
    }

    /** The form in which {@code url-property}, {@code urlProperty} and {@code URL_PROPERTY} are equal. */
    public static String relaxed(String name) {
        return name.replace("-", "").replace("_", "").toLowerCase(Locale.ROOT);
    }

    /** Edit distance, in which swapping two neighbours is one edit. */
    public static int distance(String a, String b) {
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}
