package dev.cogwheel.experiments.report;

import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.experiments.agent.Answer;
import dev.cogwheel.experiments.scoring.Tally;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.function.Function;

/**
 * All that is shown of one run.
 *
 * @param baselineRun empty where there is none yet
 * @param prompts by task id, in the matrix's order
 * @param heard by task id, the prompts that a module made of an input
 * @param transcripts the answer with a trial's digest, unless it was dropped to save room
 * @param trend the kept complete runs, oldest first
 * @param warnings such as that a chain is broken
 */
public record Report(
        String experiment,
        ExperimentStatus.Run run,
        String baselineRun,
        String baselineVariant,
        List<ExperimentStatus.Variant> variants,
        SequencedMap<String, String> prompts,
        SequencedMap<String, Heard> heard,
        List<Trial> trials,
        Function<String, Optional<Answer>> transcripts,
        List<Regression> regressions,
        List<Point> trend,
        List<String> warnings) {

    /**
     * A confirmed regression of one variant.
     *
     * @param against such as {@code run 3} or {@code variant calm}
     * @param overall whether the pass rate as a whole fell, and not only single tasks
     * @param tasks those that are confirmed each by itself
     */
    public record Regression(
            String variant, String against, Tally before, Tally now, boolean overall, List<String> tasks) {}

    /** What a module made of a ConfigMap's entry. */
    public record Heard(String module, String configMap, String key, String text) {
        String label() {
            return "Heard by " + module + " in " + configMap + "/" + key;
        }
    }

    /** One run's verdicts, by variant. */
    public record Point(String run, String startedAt, Map<String, Tally> variants) {}
}
