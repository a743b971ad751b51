package dev.cogwheel.reconcile;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cogwheel.api.PlanSummary;
import dev.cogwheel.text.Text;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What would make the outside world match a spec, in order. */
public record Plan<A extends Action>(List<A> actions) {
    private static final int LISTED_ACTIONS = 20;
    private static final int LISTED_CHANGES = 10;
    private static final int VALUE_LENGTH = 200;

    /** The actions that change something. */
    public List<A> work() {
        return actions.stream()
                .filter(action -> action.verb() != Action.Verb.SKIP)
                .toList();
    }

    public int count(Action.Verb verb) {
        return (int) actions.stream().filter(action -> action.verb() == verb).count();
    }

    public String counts() {
        return "%d to create, %d to update, %d to delete, %d skipped"
                .formatted(
                        count(Action.Verb.CREATE),
                        count(Action.Verb.UPDATE),
                        count(Action.Verb.DELETE),
                        count(Action.Verb.SKIP));
    }

    /** The plan at a size that fits in status, with the failed actions first. */
    PlanSummary summary(Map<? extends Action, Failure> failures) {
        List<PlanSummary.PlannedAction> listed = actions.stream()
                .sorted(Comparator.comparing((A action) -> !failures.containsKey(action))
                        .thenComparing(action -> action.verb() == Action.Verb.SKIP))
                .limit(LISTED_ACTIONS)
                .map(action -> listed(action, failures.get(action)))
                .toList();
        return new PlanSummary(
                count(Action.Verb.CREATE),
                count(Action.Verb.UPDATE),
                count(Action.Verb.DELETE),
                count(Action.Verb.SKIP),
                listed);
    }

    private static PlanSummary.PlannedAction listed(Action action, @Nullable Failure failure) {
        List<PlanSummary.FieldChange> changes = action.changes().stream()
                .limit(LISTED_CHANGES)
                .map(change -> new PlanSummary.FieldChange(
                        change.type().word(),
                        Text.cut(change.dottedPath(), VALUE_LENGTH),
                        shown(change.from()),
                        shown(change.to())))
                .toList();
        String error = failure == null ? null : Text.cut(failure.getMessage(), 2 * VALUE_LENGTH);
        return new PlanSummary.PlannedAction(action.verb().word(), action.name(), action.description(), error, changes);
    }

    private static @Nullable String shown(@Nullable JsonNode value) {
        return value == null ? null : Text.cut(value.isTextual() ? value.asText() : value.toString(), VALUE_LENGTH);
    }
}
