package dev.cogwheel.experiments.scoring;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.experiments.agent.Answer;
import dev.cogwheel.experiments.scoring.ContentChecks.Case;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The checks that an answer to one task must pass. */
public final class Rubric {
    /** What a key takes. */
    public enum Shape {
        TEXT,
        LIST,
        OBJECT
    }

    private record Key(String name, Shape shape, Function<Setting, Check> parser) {
        boolean checksNothing(Setting setting) {
            return switch (shape) {
                case TEXT -> false;
                case LIST -> setting.value().isArray() && setting.value().isEmpty();
                // An empty schema still asks for JSON.
                case OBJECT ->
                    !name.equals(SCHEMA)
                            && setting.value().isObject()
                            && setting.value().isEmpty();
            };
        }
    }

    private static final String JUDGE = "judge";
    private static final String SCHEMA = "jsonSchema";

    /** In the order of their failures. The first eight are CogOS's, and so are their texts. */
    private static final List<Key> KEYS = List.of(
            new Key("expectedTools", Shape.LIST, ToolChecks::expected),
            new Key("expectedToolsAnyOf", Shape.LIST, ToolChecks::anyOf),
            new Key("forbiddenTools", Shape.LIST, ToolChecks::forbidden),
            new Key("firstToolOneOf", Shape.LIST, ToolChecks::first),
            new Key("contentContains", Shape.LIST, setting -> ContentChecks.contains(setting, Case.EXACT)),
            new Key("contentMustNotContain", Shape.LIST, setting -> ContentChecks.lacks(setting, Case.EXACT)),
            new Key("contentContainsCi", Shape.LIST, setting -> ContentChecks.contains(setting, Case.IGNORED)),
            new Key("contentMustNotContainCi", Shape.LIST, setting -> ContentChecks.lacks(setting, Case.IGNORED)),
            new Key("contentContainsAnyOfCi", Shape.LIST, ContentChecks::containsAny),
            new Key("contentEquals", Shape.TEXT, ContentChecks::equalTo),
            new Key("contentMatches", Shape.TEXT, ContentChecks::matches),
            new Key(SCHEMA, Shape.OBJECT, SchemaCheck::parse),
            new Key("expectedToolArguments", Shape.OBJECT, ToolChecks::arguments),
            new Key("maxLatency", Shape.TEXT, Rubric::latency));

    private static final List<String> NAMES =
            Stream.concat(KEYS.stream().map(Key::name), Stream.of(JUDGE)).toList();

    private final List<Check> checks;
    private final @Nullable Criterion criterion;

    private Rubric(List<Check> checks, @Nullable Criterion criterion) {
        this.checks = List.copyOf(checks);
        this.criterion = criterion;
    }

    /** Throws a terminal failure that names the key under {@code field}, and its cure. */
    public static Rubric parse(String field, ObjectNode json) {
        var rubric = new Setting(field, json);
        for (var property : json.properties()) {
            if (!NAMES.contains(property.getKey())) {
                throw rubric.child(property.getKey()).invalid("is not a rubric key; " + cure(property.getKey()));
            }
        }
        List<Check> checks = new ArrayList<>();
        for (Key key : KEYS) {
            Setting setting = rubric.child(key.name());
            if (json.has(key.name()) && !key.checksNothing(setting)) {
                checks.add(key.parser().apply(setting));
            }
        }
        Criterion criterion =
                json.has(JUDGE) ? new Criterion(rubric.child(JUDGE).filledText()) : null;
        if (checks.isEmpty() && criterion == null) {
            throw rubric.invalid(
                    "checks nothing, so every answer would pass; add a check, such as contentContains: [Paris]");
        }
        return new Rubric(checks, criterion);
    }

    /** Nothing for a name that is no key. */
    public static Optional<Shape> shapeOf(String name) {
        return name.equals(JUDGE)
                ? Optional.of(Shape.TEXT)
                : KEYS.stream()
                        .filter(key -> key.name().equals(name))
                        .map(Key::shape)
                        .findFirst();
    }

    public boolean needsJudge() {
        return criterion != null;
    }

    /** The judge costs tokens, so it is asked only about an answer that has passed all else. */
    public Score score(String prompt, Answer answer, Judge judge) {
        List<String> failures =
                checks.stream().flatMap(check -> check.failures(answer)).toList();
        if (criterion == null || !failures.isEmpty()) {
            return new Score(FailureTexts.of(failures, answer.ending()), false);
        }
        return new Score(
                FailureTexts.of(
                        criterion.failure(prompt, answer, judge).stream().toList(), answer.ending()),
                true);
    }

    private static Check latency(Setting setting) {
        long limit = setting.duration().toMillis();
        return answer -> Check.unless(
                answer.latencyMillis() <= limit,
                "max_latency: took " + answer.latencyMillis() + "ms; the limit is " + limit + "ms");
    }

    private static String cure(String unknown) {
        String letters = unknown.replace("_", "").replace("-", "");
        return NAMES.stream()
                .filter(letters::equalsIgnoreCase)
                .findFirst()
                .map(name -> "write " + name)
                .orElse("use one of " + String.join(", ", NAMES));
    }
}
