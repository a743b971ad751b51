package dev.cogwheel.experiments.report;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.cogwheel.experiments.scoring.Tally;
import java.util.List;

/**
 * The record of one trial.
 *
 * @param repeat from 0; retries are counted apart
 * @param retry tried to confirm a suspected regression, and so in no pass rate
 * @param failures the failed checks, or for an errored trial its error
 * @param modelGraded a judge model had a say in the verdict
 * @param cell a hash of all that affects the answer
 * @param rubric a hash of all that affects the verdict
 * @param transcript the SHA-256 of the answer's JSON; empty for an errored trial
 * @param tokens what this run spent on it
 * @param reusedFrom the run that asked the model, or empty if this one did
 */
public record Trial(
        String variant,
        String task,
        int repeat,
        boolean retry,
        Verdict verdict,
        List<String> failures,
        boolean modelGraded,
        String cell,
        String rubric,
        String transcript,
        long tokens,
        long latencyMillis,
        String reusedFrom) {
    public enum Verdict {
        @JsonProperty("passed")
        PASSED,
        @JsonProperty("failed")
        FAILED,
        @JsonProperty("errored")
        ERRORED
    }

    public Tally tally() {
        return new Tally(verdict == Verdict.PASSED ? 1 : 0, verdict == Verdict.FAILED ? 1 : 0);
    }
}
