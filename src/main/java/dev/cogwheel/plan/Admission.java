package dev.cogwheel.plan;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cel.common.CelException;
import dev.cel.common.types.SimpleType;
import dev.cel.compiler.CelCompiler;
import dev.cel.compiler.CelCompilerFactory;
import dev.cel.extensions.CelExtensions;
import dev.cel.extensions.CelStringExtensions;
import dev.cel.parser.CelStandardMacro;
import dev.cel.runtime.CelEvaluationException;
import dev.cel.runtime.CelRuntime;
import dev.cel.runtime.CelRuntimeFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What an API server checks in a manifest whose fields fit its schema: its names and its CEL rules. */
final class Admission {
    private static final Pattern LABEL = Pattern.compile("[a-z0-9]([-a-z0-9]*[a-z0-9])?");
    private static final CelStringExtensions STRINGS = CelExtensions.strings(CelStringExtensions.Function.TRIM);
    private static final CelCompiler COMPILER = CelCompilerFactory.standardCelCompilerBuilder()
            .setStandardMacros(CelStandardMacro.STANDARD_MACROS)
            .addLibraries(STRINGS)
            .addVar("self", SimpleType.DYN)
            .build();
    private static final CelRuntime RUNTIME =
            CelRuntimeFactory.standardCelRuntimeBuilder().addLibraries(STRINGS).build();

    /** Rules come from the CRDs alone, so there are few. */
    private static final Map<String, CelRuntime.Program> PROGRAMS = new ConcurrentHashMap<>();

    private final List<String> problems = new ArrayList<>();

    private Admission() {}

    /** What is wrong, each with its field. */
    static List<String> problems(JsonNode schema, JsonNode manifest) {
        Admission admission = new Admission();
        admission.check(schema, manifest);
        return admission.problems;
    }

    private void check(JsonNode schema, JsonNode manifest) {
        String name = manifest.at("/metadata/name").asText();
        if (name.length() > 253 || !Stream.of(name.split("\\.", -1)).allMatch(LABEL.asMatchPredicate())) {
            problems.add("metadata.name must be at most 253 lower-case letters, digits, inner hyphens and dots");
        }
        String namespace = manifest.at("/metadata/namespace").asText("");
        if (!namespace.isEmpty()
                && (namespace.length() > 63 || !LABEL.matcher(namespace).matches())) {
            problems.add("metadata.namespace must be at most 63 lower-case letters, digits and inner hyphens");
        }
        Object spec = checked("spec", manifest.path("spec"), schema.at("/properties/spec"));
        applyRules("metadata", Map.of("metadata", Map.of("name", name), "spec", spec), schema);
    }

    /** The value as rules see it: with defaults, and without nulls and what the schema does not describe. */
    private Object checked(String path, JsonNode value, JsonNode schema) {
        Object self = switch (schema.path("type").asText()) {
            case "object" -> fields(path, value, schema);
            case "array" -> entries(path, value, schema);
            case "integer" -> value.asLong();
            case "number" -> value.asDouble();
            case "boolean" -> value.asBoolean();
            default -> value.asText();
        };
        applyRules(path, self, schema);
        return self;
    }

    private Map<String, Object> fields(String path, JsonNode value, JsonNode schema) {
        Map<String, Object> fields = new HashMap<>();
        schema.path("properties").forEachEntry((name, known) -> {
            JsonNode field = value.hasNonNull(name) ? value.path(name) : known.path("default");
            if (!field.isMissingNode()) {
                fields.put(name, checked(path + "." + name, field, known));
            }
        });
        JsonNode other = schema.path("additionalProperties");
        if (other.isObject()) {
            value.forEachEntry((name, field) -> fields.put(name, checked(path + "." + name, field, other)));
        }
        return fields;
    }

    private List<Object> entries(String path, JsonNode value, JsonNode schema) {
        return IntStream.range(0, value.size())
                .mapToObj(i -> checked(path + "[" + i + "]", value.get(i), schema.path("items")))
                .toList();
    }

    private void applyRules(String path, Object self, JsonNode schema) {
        for (JsonNode rule : schema.path("x-kubernetes-validations")) {
            if (!holds(rule.path("rule").asText(), self)) {
                problems.add(path + ": " + rule.path("message").asText());
            }
        }
    }

    private static boolean holds(String rule, Object self) {
        try {
            return PROGRAMS.computeIfAbsent(rule, Admission::compile)
                    .eval(Map.of("self", self))
                    .equals(true);
        } catch (CelEvaluationException _) {
            // The API server, too, refuses what a rule cannot judge.
            return false;
        }
    }

    static CelRuntime.Program compile(String rule) {
        try {
            return RUNTIME.createProgram(COMPILER.compile(rule).getAst());
        } catch (CelException e) {
            throw new IllegalStateException("a CRD has a rule that plan cannot run: " + rule, e);
        }
    }
}
