package dev.cogwheel.experiments;

import dev.cogwheel.experiments.scoring.Tally;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is stored of a run beside its trials.
 *
 * @param reusesFrom the number of the oldest run whose answers it may take
 * @param definition the digest of its definition
 * @param blocks how long its chain was when this was written, so that a cut one is noticed
 * @param head the hash of that block
 */
@io.quarkus.runtime.annotations.RegisterForReflection
record RunHeader(
        int number,
        String mode,
        int reusesFrom,
        String definition,
        String startedAt,
        int total,
        State state,
        @Nullable Stop stop,
        int blocks,
        String head,
        Map<String, Tally> variants) {
    enum State {
        RUNNING,
        COMPLETE,
        CANCELLED,
        STOPPED
    }

    /**
     * Why no more is spent.
     *
     * @param under the spec and the request at the time; others lift the stop
     */
    record Stop(String reason, String message, String under) {
        static final String ERRORED = "TrialsErrored";
    }

    String id() {
        return "run-" + number;
    }

    RunHeader ended(State end, @Nullable Stop why, Chain chain, Map<String, Tally> tallies) {
        return new RunHeader(
                number,
                mode,
                reusesFrom,
                definition,
                startedAt,
                total,
                end,
                why,
                chain.length(),
                chain.head(),
                tallies);
    }
}
