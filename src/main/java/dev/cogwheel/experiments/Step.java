package dev.cogwheel.experiments;

import dev.cogwheel.diff.Change;
import dev.cogwheel.experiments.report.Trial;
import dev.cogwheel.reconcile.Action;
import dev.cogwheel.text.Text;
import java.util.List;
import java.util.Map;

/**
 * The next thing to do for an Experiment.
 *
 * @param run the run to begin, or to go on with
 * @param reused the trials that an earlier run has already, verdict and all
 * @param heard the texts that this run or an earlier one has heard, by the keys of their inputs
 */
record Step(Mode mode, RunHeader run, boolean begins, List<Trial> reused, List<Chore> chores, Map<String, String> heard)
        implements Action {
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
