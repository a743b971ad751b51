package dev.cogwheel.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Turns a SARIF log into flat findings. A log that tells of a failed run is unreadable, never empty. */
public final class Sarif {
    private Sarif() {}

    public static boolean isLog(JsonNode document) {
        return document.has("runs")
                && (document.path("version").asText().startsWith("2.")
                        || document.path("$schema").asText().contains("sarif"));
    }

    /** Each has {@code id}, {@code message}, {@code level}, {@code tool}, {@code helpUri}, {@code path} and {@code line}. */
    public static List<ObjectNode> findings(JsonNode log) {
        if (log.path("runs").isEmpty()) {
            throw new UnreadableException("the SARIF log has no run");
        }
        List<ObjectNode> findings = new ArrayList<>();
        for (JsonNode run : log.path("runs")) {
            boolean failed = run.path("invocations")
                    .valueStream()
                    .anyMatch(call -> !call.path("executionSuccessful").asBoolean(true));
            if (failed || !run.path("results").isArray()) {
                throw new UnreadableException("the SARIF log has a run that failed or has no results list");
            }
            Map<String, JsonNode> rules = new HashMap<>();
            run.at("/tool/driver/rules")
                    .forEach(rule -> rules.put(rule.path("id").asText(), rule));
            run.path("results")
                    .valueStream()
                    .filter(Sarif::isProblem)
                    .forEach(result -> findings.add(finding(run, rules, result)));
        }
        return findings;
    }

    private static boolean isProblem(JsonNode result) {
        boolean suppressed = result.path("suppressions")
                .valueStream()
                .anyMatch(suppression ->
                        suppression.path("status").asText("accepted").equals("accepted"));
        return !suppressed
                && !Set.of("pass", "notApplicable").contains(result.path("kind").asText())
                && !result.path("baselineState").asText().equals("absent");
    }

    private static ObjectNode finding(JsonNode run, Map<String, JsonNode> rules, JsonNode result) {
        JsonNode driver = run.at("/tool/driver");
        String tool = driver.path("name").asText("");
        String indexed = driver.path("rules")
                .path(result.path("ruleIndex").asInt(-1))
                .path("id")
                .asText("");
        String id = Stream.of(
                        result.path("ruleId").asText(""), result.at("/rule/id").asText(""), indexed, tool)
                .filter(name -> !name.isBlank())
                .findFirst()
                .orElseThrow(() -> new UnreadableException(
                        "the SARIF log has a result with no ruleId, in a run with no tool name"));
        JsonNode rule = rules.getOrDefault(id, MissingNode.getInstance());
        JsonNode place = result.at("/locations/0/physicalLocation");
        JsonNode line = place.at("/region/startLine");
        return JsonNodeFactory.instance
                .objectNode()
                .put("id", id)
                .put(
                        "message",
                        result.at("/message/text")
                                .asText(rule.at("/shortDescription/text").asText(id)))
                .put(
                        "level",
                        result.path("level")
                                .asText(rule.at("/defaultConfiguration/level").asText("warning")))
                .put("tool", tool)
                .put("helpUri", rule.path("helpUri").asText(""))
                .put("path", place.at("/artifactLocation/uri").asText(""))
                .put("line", line.isIntegralNumber() ? Integer.valueOf(line.asInt()) : null);
    }
}
