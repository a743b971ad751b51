package dev.cogwheel.experiments.report;

import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.experiments.scoring.Tally;
import dev.cogwheel.text.Text;
import java.util.List;
import java.util.Locale;

/** The phrases that every form of a report shares. */
final class Words {
    private Words() {}

    static String percent(double rate) {
        return String.format(Locale.ROOT, "%.1f%%", 100 * rate);
    }

    static String interval(ExperimentStatus.Variant variant) {
        return percent(variant.low()) + " to " + percent(variant.high());
    }

    static String delta(Report report, ExperimentStatus.Variant variant) {
        return variant.key().equals(report.baselineVariant())
                ? "baseline"
                : String.format(Locale.ROOT, "%+.1f points", 100 * variant.delta());
    }

    static String fraction(Tally tally) {
        return tally.passed() + "/" + tally.total();
    }

    static String rate(Tally tally) {
        return tally.total() == 0 ? "no verdict" : percent(tally.rate()) + " (" + fraction(tally) + ")";
    }

    static String retries(List<Cell.Attempt> retries) {
        Tally tally = Cell.tally(retries);
        int errored = retries.size() - tally.total();
        return fraction(tally) + " passed" + (errored > 0 ? ", " + errored + " errored" : "");
    }

    static String attempt(Cell.Attempt attempt) {
        Trial trial = attempt.trial();
        return (trial.retry() ? "Retry (in no rate)" : "Repeat " + (trial.repeat() + 1)) + ": "
                + Text.fold(trial.verdict().name())
                + attempt.ending().map(ending -> ", " + ending).orElse("")
                + (trial.modelGraded() ? ", model-graded" : "");
    }

    static String summary(Report report) {
        ExperimentStatus.Run run = report.run();
        int recorded = run.passed() + run.failed() + run.errored();
        return (run.complete()
                        ? "Trials: " + run.total()
                        : "Incomplete, with " + recorded + " of " + run.total() + " trials")
                + " (" + run.passed() + " passed, " + run.failed() + " failed, " + run.errored() + " errored). Started "
                + run.startedAt() + ". "
                + (report.baselineRun().isEmpty()
                        ? "No baseline run yet."
                        : "Baseline run: " + report.baselineRun() + ".");
    }

    /** Without its tasks. */
    static String regression(Report.Regression regression) {
        return regression.variant() + " against " + regression.against() + ": " + rate(regression.before()) + " to "
                + rate(regression.now()) + (regression.overall() ? ", a fall as a whole" : ", a fall in single tasks");
    }

    static String regressionWithTasks(Report.Regression regression) {
        return regression(regression)
                + (regression.tasks().isEmpty() ? "" : "; tasks: " + String.join(", ", regression.tasks()));
    }
}
