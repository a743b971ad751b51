package dev.cogwheel.experiments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.IssueTemplate;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.diff.Change;
import dev.cogwheel.experiments.report.Report;
import dev.cogwheel.experiments.report.Trial;
import dev.cogwheel.experiments.scoring.Interval;
import dev.cogwheel.experiments.scoring.Tally;
import dev.cogwheel.text.Text;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Confirmed regressions as the items of an IssueSet. */
final class RegressionItems {
    static final IssueTemplate TEMPLATE = new IssueTemplate(
            "{{experiment}}: {{variant}} regressed{{#if gate}} against {{against}}{{/if}}", """
            In {{run}}, the variant **{{variant}}** passed {{now}}. In {{against}} it was {{before}}. Retries confirmed this.
            {{#if tasks}}

            Tasks that now fail: {{tasks}}
            {{/if}}
            {{#unless gate}}

            ### What changed since the baseline

            {{#if changes}}
            {{changes}}
            {{else}}
            Nothing in the spec, so the model or its tools did.
            {{/if}}
            {{/unless}}

            ### A failing answer

            {{example}}

            `cogwheel report {{experiment}} -n {{namespace}}` shows the rest. If the change is meant, `cogwheel pin {{experiment}} {{run}} -n {{namespace}}` makes it the baseline.
            """, List.of(), List.of());

    private static final int LISTED = 20;

    private RegressionItems() {}

    static List<ObjectNode> of(ResourceRef experiment, Results results, History history) {
        if (results.assessment().regressions().isEmpty()) {
            return List.of();
        }
        List<Change> changes = results.baseline()
                .map(baseline -> history.definition(results.run()).changesSince(history.definition(baseline)))
                .orElse(List.of());
        return results.assessment().regressions().stream()
                .map(regression -> {
                    boolean gate = regression.against().startsWith("variant ");
                    ObjectNode item = JsonNodeFactory.instance
                            .objectNode()
                            .put("id", regression.variant() + (gate ? " against the baseline variant" : ""))
                            .put("experiment", experiment.name())
                            .put("namespace", experiment.namespace())
                            .put("run", results.run().id())
                            .put("variant", regression.variant())
                            .put("against", regression.against())
                            .put("gate", gate)
                            .put("before", rate(regression.before()))
                            .put("now", rate(regression.now()))
                            .put(
                                    "changes",
                                    verbatim(changes.stream()
                                                    .limit(LISTED)
                                                    .map(RegressionItems::line)
                                                    .collect(joining("\n"))
                                            + (changes.size() > LISTED ? "\n…" : "")))
                            .put("example", verbatim(example(regression, results, history)));
                    regression.tasks().stream().limit(LISTED).forEach(item.putArray("tasks")::add);
                    return item;
                })
                .toList();
    }

    private static String rate(Tally tally) {
        Interval interval = Interval.wilson(tally);
        return "%d of %d (%d%%, likely %d to %d%%)"
                .formatted(
                        tally.passed(),
                        tally.total(),
                        Math.round(100 * tally.rate()),
                        Math.round(100 * interval.low()),
                        Math.round(100 * interval.high()));
    }

    private static String line(Change change) {
        return change.dottedPath() + ": "
                + Stream.of(change.from(), change.to())
                        .map(value -> value == null ? "(none)" : Text.cut(value.toString(), 400))
                        .collect(joining(" -> "));
    }

    private static String example(Report.Regression regression, Results results, History history) {
        return results.records().trials().stream()
                .filter(trial ->
                        trial.variant().equals(regression.variant()) && trial.verdict() == Trial.Verdict.FAILED)
                .min(Comparator.comparing((Trial trial) -> !regression.tasks().contains(trial.task()))
                        .thenComparing(Trial::task))
                .map(trial -> "task: " + trial.task() + "\n" + String.join("\n", trial.failures()) + "\n\n"
                        + history.transcript(trial.transcript())
                                .map(answer -> Text.cut(answer.content(), 2000))
                                .orElse("(the answer is no longer kept)"))
                .orElse("");
    }

    /** As an indented code block, which no text can end. */
    private static String verbatim(String text) {
        return text.isEmpty() ? "" : new String(text.indent(4).stripTrailing().getBytes(UTF_8), UTF_8);
    }
}
