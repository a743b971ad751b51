package dev.cogwheel.plan;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.text.Documents;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Checks a manifest against its CRD where no API server will. Of the CEL rules it knows "one of two fields"; {@link Admission} runs them all. */
final class Schemas {
    private static final Set<String> TOP_LEVEL = Set.of("apiVersion", "kind", "metadata", "spec", "status");
    private static final Pattern ONE_OF_TWO = Pattern.compile("has\\(self\\.(\\w+)\\) != has\\(self\\.(\\w+)\\)");

    private final Map<Class<?>, JsonNode> byType = new HashMap<>();

    /** What is wrong, each with its field. */
    List<String> problems(Class<? extends HasMetadata> type, JsonNode manifest) {
        List<String> problems = new ArrayList<>();
        manifest.forEachEntry((field, _) -> {
            if (!TOP_LEVEL.contains(field)) {
                problems.add(Text.cut(field, 63) + " is unknown at the top level; does it belong under spec?");
            }
        });
        check("spec", manifest.path("spec"), of(type).at("/properties/spec"), problems);
        return problems;
    }

    JsonNode of(Class<?> type) {
        return byType.computeIfAbsent(type, _ -> load(HasMetadata.getPlural(type)));
    }

    private static JsonNode load(String plural) {
        try (InputStream crd = requireNonNull(Schemas.class.getResourceAsStream("/crds/" + plural + ".yaml"))) {
            return Documents.read(Text.decode(crd.readAllBytes()), Documents.Dialect.DATA)
                    .getFirst()
                    .at("/spec/versions/0/schema/openAPIV3Schema");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void check(String path, JsonNode value, JsonNode schema, List<String> problems) {
        String type = schema.path("type").asText();
        if (!hasType(value, type)) {
            problems.add(path + " must be of type " + type
                    + (type.equals("string") && value.isValueNode() ? "; quote it" : ""));
            return;
        }
        if (schema.has("enum") && schema.get("enum").valueStream().noneMatch(value::equals)) {
            problems.add(path + " must be one of " + schema.get("enum"));
        }
        if (schema.has("pattern")
                && !Pattern.compile(schema.get("pattern").asText())
                        .matcher(Text.cut(value.asText(), 1024, ""))
                        .find()) {
            problems.add(path + " must match " + schema.get("pattern").asText());
        }
        switch (type) {
            case "object" -> checkFields(path, value, schema, problems);
            case "array" -> {
                bound(path, value.size(), schema.path("minItems"), schema.path("maxItems"), " entries", problems);
                IntStream.range(0, value.size())
                        .forEach(i -> check(path + "[" + i + "]", value.get(i), schema.path("items"), problems));
            }
            case "string" ->
                bound(
                        path,
                        value.asText().codePointCount(0, value.asText().length()),
                        schema.path("minLength"),
                        schema.path("maxLength"),
                        " characters",
                        problems);
            default -> bound(path, value.asDouble(), schema.path("minimum"), schema.path("maximum"), "", problems);
        }
    }

    private static void checkFields(String path, JsonNode value, JsonNode schema, List<String> problems) {
        schema.path("required")
                .valueStream()
                .filter(name -> !value.hasNonNull(name.asText()))
                .forEach(name -> problems.add(path + "." + name.asText() + " is required"));
        for (JsonNode rule : schema.path("x-kubernetes-validations")) {
            Matcher fields = ONE_OF_TWO.matcher(rule.path("rule").asText());
            if (fields.matches() && value.hasNonNull(fields.group(1)) == value.hasNonNull(fields.group(2))) {
                problems.add(path + ": " + rule.path("message").asText());
            }
        }
        value.forEachEntry((name, field) -> {
            JsonNode known = schema.path("properties").has(name)
                    ? schema.path("properties").get(name)
                    : schema.path("additionalProperties");
            if (known.isObject()) {
                if (!field.isNull()) {
                    check(path + "." + name, field, known, problems);
                }
            } else if (!schema.path("x-kubernetes-preserve-unknown-fields").asBoolean()) {
                problems.add(path + "." + name + " is unknown; the fields are "
                        + schema.path("properties")
                                .propertyStream()
                                .map(Map.Entry::getKey)
                                .collect(joining(", ")));
            }
        });
    }

    private static boolean hasType(JsonNode value, String type) {
        return switch (type) {
            case "object" -> value.isObject();
            case "array" -> value.isArray();
            case "string" -> value.isTextual();
            case "boolean" -> value.isBoolean();
            case "integer" -> value.canConvertToExactIntegral();
            case "number" -> value.isNumber();
            default -> true;
        };
    }

    private static void bound(
            String path, double amount, JsonNode least, JsonNode most, String unit, List<String> problems) {
        if (least.isNumber() && amount < least.asDouble()) {
            problems.add(path + " needs at least " + least.asLong() + unit);
        } else if (most.isNumber() && amount > most.asDouble()) {
            problems.add(path + " allows at most " + most.asLong() + unit);
        }
    }
}
