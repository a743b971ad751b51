package dev.cogwheel.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import io.fabric8.crd.generator.annotation.PrinterColumn;
import java.util.List;
import org.jspecify.annotations.Nullable;

public final class ExperimentStatus extends CommonStatus {
    @JsonPropertyDescription("The newest run, which may be under way.")
    public @Nullable Run lastRun;

    @JsonPropertyDescription("The run that later ones are compared with.")
    public @Nullable String baselineRun;

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    @JsonPropertyDescription("The first 100 variants of the newest complete run.")
    public List<Variant> variants = List.of();

    @PrinterColumn(name = "Regressions")
    @JsonPropertyDescription("How many comparisons show a confirmed regression.")
    public @Nullable Integer regressions;

    @JsonPropertyDescription("The last value of the annotation cogwheel.dev/run-requested-at for which a run began.")
    public @Nullable String lastHandledRunAt;

    @JsonPropertyDescription("The commit that the cogdocs were read from.")
    public @Nullable String commit;

    public record Run(
            @JsonPropertyDescription("Its id, for cogwheel report and cogwheel pin.")
            String id,

            @JsonPropertyDescription("Whether every trial is recorded.")
            boolean complete,

            @JsonPropertyDescription("When it began.") String startedAt,

            @PrinterColumn(name = "Trials") @JsonPropertyDescription("Its trials, repeats included and retries not.")
            int total,

            @PrinterColumn(name = "Passed") @JsonPropertyDescription("Trials that met their rubric.")
            int passed,

            @JsonPropertyDescription("Trials that did not.") int failed,

            @JsonPropertyDescription("Trials that got no answer. They count for nothing.")
            int errored) {}

    public record Variant(
            @JsonPropertyDescription("The ids of its axes, joined by +.")
            String key,

            @JsonPropertyDescription("Passed trials among those with an answer.")
            double passRate,

            @JsonPropertyDescription("The lower end of its 95% Wilson interval.")
            double low,

            @JsonPropertyDescription("The upper end.") double high,

            @JsonPropertyDescription("Its pass rate less that of the baseline variant.")
            double delta,

            @JsonPropertyDescription("Its cells that both passed and failed.")
            int flaky) {}
}
