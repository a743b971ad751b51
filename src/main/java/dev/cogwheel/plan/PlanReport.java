package dev.cogwheel.plan;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.diff.Change;
import dev.cogwheel.reconcile.Action;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Plan;
import dev.cogwheel.text.Text;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One resource's plan for a reader, or why there is none. */
public record PlanReport(
        ResourceRef resource,
        Plan<?> plan,
        boolean suspended,
        @Nullable Failure failure) {

    public String text() {
        if (failure != null || suspended) {
            return resource + ": " + (failure == null ? "suspended" : "error: " + failure.getMessage()) + "\n";
        }
        StringBuilder out =
                new StringBuilder(resource + ": " + (plan.actions().isEmpty() ? "no changes" : plan.counts()) + "\n");
        for (Action action : plan.actions()) {
            out.append("  %s %s: %s\n"
                    .formatted(sign(action.verb().word()), Text.oneLine(action.name()), action.description()));
            // Values are shown as JSON, so that an issue's text cannot drive the terminal.
            action.changes()
                    .forEach(change -> out.append("      %s %s: %s\n"
                            .formatted(
                                    sign(change.type().word()),
                                    Text.oneLine(change.dottedPath()),
                                    Stream.of(change.from(), change.to())
                                            .filter(Objects::nonNull)
                                            .map(String::valueOf)
                                            .collect(joining(" -> ")))));
        }
        return out.toString();
    }

    public static ObjectNode tree(List<PlanReport> reports) {
        ObjectNode tree = JsonNodeFactory.instance.objectNode();
        tree.putArray("plans").addAll(reports.stream().map(PlanReport::entry).toList());
        return tree;
    }

    private ObjectNode entry() {
        ObjectNode tree = JsonNodeFactory.instance
                .objectNode()
                .put("kind", resource.kind())
                .put("namespace", resource.namespace())
                .put("name", resource.name());
        if (failure != null) {
            return tree.put("reason", failure.reason()).put("error", failure.getMessage());
        }
        tree.put("suspended", suspended)
                .put("creates", plan.count(Action.Verb.CREATE))
                .put("updates", plan.count(Action.Verb.UPDATE))
                .put("deletes", plan.count(Action.Verb.DELETE))
                .put("skipped", plan.count(Action.Verb.SKIP));
        ArrayNode actions = tree.putArray("actions");
        for (Action action : plan.actions()) {
            ArrayNode changes = actions.addObject()
                    .put("action", action.verb().word())
                    .put("name", action.name())
                    .put("description", action.description())
                    .putArray("changes");
            for (Change change : action.changes()) {
                ObjectNode entry =
                        changes.addObject().put("type", change.type().word()).put("path", change.dottedPath());
                entry.set("from", change.from());
                entry.set("to", change.to());
            }
        }
        return tree;
    }

    private static String sign(String word) {
        return switch (word) {
            case "create" -> "+";
            case "update" -> "~";
            case "delete" -> "-";
            default -> "=";
        };
    }
}
