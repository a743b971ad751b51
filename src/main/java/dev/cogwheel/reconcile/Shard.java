package dev.cogwheel.reconcile;

import static java.util.stream.Collectors.toSet;

import io.fabric8.kubernetes.api.model.HasMetadata;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A Kubernetes label selector. It is applied here and not by the watch, so that other shards' resources stay visible. */
public final class Shard implements Predicate<HasMetadata> {
    private static final String KEY = "([A-Za-z0-9][A-Za-z0-9._/-]*)";
    private static final String VALUE = "[A-Za-z0-9._-]*";
    private static final Pattern EXISTS = Pattern.compile("(!?)\\s*" + KEY);
    private static final Pattern EQUALS = Pattern.compile(KEY + "\\s*(!=|==?)\\s*(" + VALUE + ")");
    private static final Pattern AMONG = Pattern.compile(KEY + "\\s+(notin|in)\\s*\\(([A-Za-z0-9._,\\s-]*)\\)");
    private static final Pattern COMMA_OUTSIDE_PARENTHESES = Pattern.compile(",(?![^(]*\\))");

    private record Requirement(String key, Predicate<Map<String, String>> test) {}

    private final List<Requirement> requirements;

    /** A blank selector selects everything. */
    public Shard(String selector) {
        this.requirements = selector.isBlank()
                ? List.of()
                : Stream.of(COMMA_OUTSIDE_PARENTHESES.split(selector, -1))
                        .map(String::strip)
                        .map(Shard::requirement)
                        .toList();
    }

    /** The labels that decide where a resource belongs. */
    public Set<String> labels() {
        return requirements.stream().map(Requirement::key).collect(toSet());
    }

    private static Requirement requirement(String text) {
        Matcher exists = EXISTS.matcher(text);
        if (exists.matches()) {
            String key = exists.group(2);
            boolean wanted = exists.group(1).isEmpty();
            return new Requirement(key, labels -> labels.containsKey(key) == wanted);
        }
        Matcher comparison = Stream.of(EQUALS, AMONG)
                .map(form -> form.matcher(text))
                .filter(Matcher::matches)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "'" + text + "' is not KEY, !KEY, KEY=VALUE, KEY!=VALUE, KEY in (A,B) or KEY notin (A,B)"));
        String key = comparison.group(1);
        boolean wanted = !Set.of("!=", "notin").contains(comparison.group(2));
        Set<String> values =
                Stream.of(comparison.group(3).split(",", -1)).map(String::strip).collect(toSet());
        return new Requirement(key, labels -> (labels.containsKey(key) && values.contains(labels.get(key))) == wanted);
    }

    @Override
    public boolean test(HasMetadata resource) {
        return requirements.stream()
                .allMatch(requirement ->
                        requirement.test().test(resource.getMetadata().getLabels()));
    }
}
