package dev.cogwheel.experiments;

import dev.cogwheel.diff.Change;
import dev.cogwheel.experiments.report.Trial;
import dev.cogwheel.reconcile.Action;
import dev.cogwheel.text.Text;
import java.util.List;

/**
 * The next thing to do for an Experiment.
 *
 * @param run the run to begin, or to go on with
 * @param reused the trials that an earlier run has already, verdict and all
 */
record Step(Mode mode, RunHeader run, boolean begins, List<Trial> reused, List<Chore> chores) implements Action {
    enum Mode {
        RUN,
        RUN_INCREMENTAL,
        REFRESH_BASELINE,
        RETRY_REGRESSION;

        String word() {
            return Text.fold(name());
        }
    }

    @Override
    public Verb verb() {
        return mode == Mode.RUN ? Verb.CREATE : Verb.UPDATE;
    }

    @Override
    public String name() {
        return mode.word();
    }

    @Override
    public String description() {
        long rescored = chores.stream().filter(chore -> chore.stored() != null).count();
        return (begins ? "begin " : "go on with ") + run.id() + ": " + (chores.size() - rescored) + " trials to run, "
                + rescored + " to score again, " + reused.size() + " to reuse";
    }

    @Override
    public List<Change> changes() {
        return List.of();
    }
}
