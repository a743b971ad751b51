package dev.cogwheel.experiments;

import dev.cogwheel.experiments.report.Trial;

/** The place of one trial in its run. A run records each at most once. */
@io.quarkus.runtime.annotations.RegisterForReflection
record Slot(String variant, String task, int repeat, boolean retry) {
    static Slot of(Trial trial) {
        return new Slot(trial.variant(), trial.task(), trial.repeat(), trial.retry());
    }
}
