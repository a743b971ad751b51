package dev.cogwheel.experiments.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** A report for programs. */
final class JsonReport {
    /** Rises when a field goes or changes its meaning. */
    private static final int FORMAT_VERSION = 1;

    private static final ObjectMapper JSON = new ObjectMapper();

    private JsonReport() {}

    static ObjectNode of(Report report) {
        Scorecard scorecard = Scorecard.of(report);
        ObjectNode json = JSON.createObjectNode().put("formatVersion", FORMAT_VERSION);
        json.set("warnings", JSON.valueToTree(report.warnings()));
        json.put("experiment", report.experiment());
        json.set("run", JSON.valueToTree(report.run()));
        json.put("baselineRun", report.baselineRun()).put("baselineVariant", report.baselineVariant());
        json.set("variants", JSON.valueToTree(report.variants()));
        json.set("regressions", JSON.valueToTree(report.regressions()));
        json.putArray("scorecard")
                .addAll(scorecard.cells().map(JsonReport::cell).toList());
        json.set("trend", JSON.valueToTree(report.trend()));
        json.set("prompts", JSON.valueToTree(report.prompts()));
        json.set("heard", JSON.valueToTree(report.heard()));
        ArrayNode trials = json.putArray("trials");
        scorecard.cells().flatMap(Cell::attempts).forEach(attempt -> {
            ObjectNode trial = JSON.valueToTree(attempt.trial());
            trial.put("transcriptDigest", attempt.trial().transcript()).putNull("transcript");
            attempt.answer().ifPresent(answer -> trial.set("transcript", JSON.valueToTree(answer)));
            trials.add(trial);
        });
        return json;
    }

    private static ObjectNode cell(Cell cell) {
        ObjectNode json = JSON.createObjectNode()
                .put("variant", cell.variant())
                .put("task", cell.task())
                .put("passed", cell.tally().passed())
                .put("failed", cell.tally().failed())
                .put("errored", cell.errored())
                .put("flaky", cell.tally().flaky())
                .put("modelGraded", cell.modelGraded())
                .put("regressed", cell.regressed());
        json.putObject("retries")
                .put("passed", Cell.tally(cell.retries()).passed())
                .put("failed", Cell.tally(cell.retries()).failed())
                .put(
                        "errored",
                        cell.retries().size() - Cell.tally(cell.retries()).total());
        return json;
    }
}
