package dev.cogwheel.experiments;

import dev.cogwheel.api.ExperimentSpec;
import dev.cogwheel.reconcile.Fields;
import java.time.Duration;
import java.util.Optional;

/**
 * What an Experiment asks for now.
 *
 * @param request the value of the annotation that asks for a run, or empty
 * @param generation of the spec
 */
record Wish(ExperimentSpec spec, Matrix matrix, String request, String pin, long generation) {

    /** Another value of this lifts a stop. */
    String key() {
        return generation + " " + matrix.digest.substring(0, 16) + " " + request;
    }

    Optional<Duration> refreshAfter() {
        return Optional.of(spec.refreshAfter())
                .filter(text -> !text.isEmpty())
                .map(text -> Fields.duration("spec.refreshAfter", text));
    }
}
