package dev.cogwheel.experiments;

import dev.cogwheel.experiments.agent.Answer;
import dev.cogwheel.experiments.report.Trial;
import org.jspecify.annotations.Nullable;

/**
 * A slot that takes work.
 *
 * @param position the same in every process, so that it can say which pod's the chore is
 * @param stored an earlier answer, which only has to be scored again
 */
@io.quarkus.runtime.annotations.RegisterForReflection
record Chore(Slot slot, int position, @Nullable Answer stored, String storedBy) {

    /**
     * A chore that is done.
     *
     * @param transcript the answer's JSON, unless the trial errored
     * @param fatal the error will be that of every trial
     */
    record Done(Trial trial, @Nullable String transcript, boolean fatal) {}
}
