package dev.cogwheel.paths;

import dev.cogwheel.api.PathReconcilerSpec;
import dev.cogwheel.reconcile.Expressions;
import dev.cogwheel.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Which files count, and the key of each. */
final class PathPatterns {
    private final List<com.google.re2j.Pattern> patterns = new ArrayList<>();
    private final List<com.google.re2j.Pattern> exclusions = new ArrayList<>();
    private final String digest;

    PathPatterns(PathReconcilerSpec spec) {
        for (String pattern : spec.patterns()) {
            String field = "spec.patterns[" + patterns.size() + "]";
            com.google.re2j.Pattern compiled = Expressions.compile(field, pattern, com.google.re2j.Pattern.DOTALL);
            if (compiled.groupCount() == 0) {
                throw Expressions.invalid(field
                        + " has no capture group; put parentheses around it, from position 1 to " + pattern.length());
            }
            if (compiled.groupCount() > 1) {
                throw Expressions.invalid(field + " has a second capture group at position " + secondGroup(pattern)
                        + "; write (?:…) for all but one");
            }
            patterns.add(compiled);
        }
        spec.exclude()
                .forEach(pattern -> exclusions.add(Expressions.compile(
                        "spec.exclude[" + exclusions.size() + "]", pattern, com.google.re2j.Pattern.DOTALL)));
        digest = Text.sha256(String.join("\0", spec.patterns()) + "\0\0" + String.join("\0", spec.exclude()));
    }

    /** The whole path must match, so a top-level {@code |} cannot escape the anchors. */
    Optional<String> capture(String path) {
        for (var pattern : patterns) {
            var match = pattern.matcher(path);
            if (match.matches()) {
                String capture = match.group(1) == null ? "" : match.group(1).replaceFirst("^/+", "");
                return exclusions.stream().anyMatch(exclusion -> exclusion.matches(path))
                        ? Optional.empty()
                        : Optional.of(capture.isEmpty() ? path : capture);
            }
        }
        return Optional.empty();
    }

    String digest() {
        return digest;
    }

    private static int secondGroup(String pattern) {
        return Pattern.compile("\\\\.|\\[\\^?]?(?:\\\\.|[^]])*+]|(\\((?!\\?(?!P?<)))")
                .matcher(pattern)
                .results()
                .filter(token -> token.group(1) != null)
                .skip(1)
                .mapToInt(token -> token.start() + 1)
                .findFirst()
                .orElse(1);
    }
}
