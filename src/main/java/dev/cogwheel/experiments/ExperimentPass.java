package dev.cogwheel.experiments;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Experiment;
import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.api.GitHubTarget;
import dev.cogwheel.api.IssueSet;
import dev.cogwheel.api.IssueSetSpec;
import dev.cogwheel.api.IssueSettings;
import dev.cogwheel.reconcile.Action;
import dev.cogwheel.reconcile.Children;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.OwnedIssueSets;
import dev.cogwheel.reconcile.Pass;
import dev.cogwheel.reconcile.Plan;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One pass over an Experiment: start the next step, and give confirmed regressions their issues. */
final class ExperimentPass implements Pass<ExperimentStatus, Action> {
    private static final int LISTED_VARIANTS = 100;

    /** What a pass works with, beside the laboratory. */
    record Means(
            Supplier<Hearing> hearing,
            Supplier<Crew> crew,
            Function<OwnedIssueSets.Write, Applied> writer,
            Map<String, IssueSet> sets,
            Set<String> shardLabels,
            @Nullable String commit) {}

    private final Experiment experiment;
    private final Wish wish;
    private final Laboratory laboratory;
    private final Means means;
    private final Optional<Laboratory.Active> wasActive;
    private final Optional<Results> settled;
    private final Plan<Action> plan;

    ExperimentPass(Experiment experiment, Wish wish, Laboratory laboratory, Means means) {
        this.experiment = experiment;
        this.wish = wish;
        this.laboratory = laboratory;
        this.means = means;
        this.wasActive = laboratory.active();
        Optional<Step> step = wasActive.isPresent() ? Optional.empty() : laboratory.plan(wish);
        // While retries are missing the last word on a run is not in, so status and issues keep the one before.
        this.settled = wasActive.isPresent()
                ? Optional.empty()
                : laboratory
                        .lastComplete()
                        .filter(results -> results.missingRetries().isEmpty()
                                || (results.run().stop() != null && step.isEmpty()));
        this.plan = new Plan<>(
                Stream.<Action>concat(step.stream(), issues().stream()).toList());
    }

    private Optional<OwnedIssueSets.Write> issues() {
        String path = "Experiment:" + experiment.ref().namespace() + "/"
                + experiment.ref().name();
        IssueSet live = means.sets().get(Children.name(experiment, path));
        IssueSettings settings = wish.spec().issues();
        if (settings == null || settings.github() == null) {
            return Optional.ofNullable(live)
                    .filter(set -> !set.isMarkedForDeletion())
                    .map(set -> new OwnedIssueSets.Write(Action.Verb.DELETE, "regressions", set, List.of()));
        }
        GitHubTarget github = settings.github();
        // A run with errors may show a regression, and cannot show that one has ended.
        return settled.filter(results -> results.damage().isEmpty()
                        && !results.assessment().unpaired()
                        && (results.run().stop() == null || live == null))
                .flatMap(results -> {
                    List<ObjectNode> items = RegressionItems.of(experiment.ref(), results, laboratory.history).stream()
                            .limit(Math.min(settings.maxIssues(), settings.maxOpen()))
                            .toList();
                    IssueSetSpec spec = settings.issueSet(
                            github, RegressionItems.TEMPLATE, wish.spec().interval(), path, items);
                    return OwnedIssueSets.plan(
                            "regressions",
                            OwnedIssueSets.child(experiment, path, means.shardLabels(), Map.of(), spec),
                            live);
                });
    }

    @Override
    public Plan<Action> plan() {
        return plan;
    }

    @Override
    public boolean drifted() {
        return false;
    }

    @Override
    public Applied apply(Action action) {
        if (action instanceof Step step) {
            laboratory.start(wish, step, means.hearing().get(), means.crew().get());
            return new Applied.Done(step.description());
        }
        return means.writer().apply((OwnedIssueSets.Write) action);
    }

    @Override
    public Verdict report(ExperimentStatus status) {
        History history = laboratory.history;
        Optional<Laboratory.Active> active = laboratory.active().or(() -> wasActive);
        Optional<RunHeader> last = history.runs().reversed().stream().findFirst();
        status.commit = means.commit();
        status.lastHandledRunAt = history.fact(History.Fact.REQUEST).orElse(null);
        status.baselineRun = history.baseline().map(RunHeader::id).orElse(null);
        status.lastRun = active.map(step -> step.recorder().progress())
                .or(() -> last.map(this::progress))
                .orElse(null);
        settled.ifPresent(results -> {
            status.variants = results.assessment().variants().stream()
                    .limit(LISTED_VARIANTS)
                    .toList();
            status.regressions = results.assessment().regressions().size();
        });
        ExperimentStatus.Run run = status.lastRun;
        if (run == null) {
            return new Verdict.Fine("it runs on request, and none has come");
        }
        Optional<Failure> unheard = active.flatMap(step -> step.hearing().obstacle());
        if (unheard.isPresent()) {
            return new Verdict.Troubled(unheard.get());
        }
        if (active.isPresent() || plan.actions().stream().anyMatch(Step.class::isInstance)) {
            String doing = active.filter(step -> step.mode() == Step.Mode.RETRY_REGRESSION)
                            .isPresent()
                    ? "retrying a suspected regression"
                    : (run.passed() + run.failed() + run.errored()) + " of " + run.total() + " trials";
            return new Verdict.Busy(run.id() + ": " + doing
                    + active.flatMap(step -> step.crew().obstacle())
                            .map(obstacle -> "; " + obstacle)
                            .orElse(""));
        }
        Optional<Verdict> issues = plan.actions().isEmpty()
                ? OwnedIssueSets.verdict(means.sets().values())
                : Optional.of(new Verdict.Busy("updating its issues"));
        Optional<Verdict> trouble = trouble(last.orElseThrow());
        // A regression outranks issues that are merely on their way.
        return issues.filter(Verdict.Troubled.class::isInstance)
                .filter(_ -> trouble.isEmpty())
                .or(() -> trouble)
                .or(() -> issues)
                .orElseGet(() -> new Verdict.Fine(run.id() + ": " + run.passed() + " of " + run.total() + " passed"
                        + (last.get().definition().equals(wish.matrix().digest) ? "" : ", under an earlier spec")
                        + (settled.filter(results -> results.assessment().unpaired())
                                        .isPresent()
                                ? "; no variant is in the baseline, so nothing is compared until a run is pinned"
                                : "")));
    }

    private ExperimentStatus.Run progress(RunHeader run) {
        return Results.progress(
                run,
                settled.filter(results -> results.run().equals(run))
                        .map(Results::records)
                        .orElseGet(() -> laboratory.history.records(run))
                        .trials());
    }

    private Optional<Verdict> trouble(RunHeader last) {
        Optional<Failure.Terminal> broken = settled.flatMap(
                        results -> results.damage().stream().findFirst())
                .map(damage -> new Failure.Terminal(
                        "ChainBroken", damage + "; request a run, and pin it if the baseline is the broken one"));
        Optional<Failure.Terminal> stopped = Optional.ofNullable(last.stop())
                .or(() -> Optional.of(new RunHeader.Stop(
                                "RunUnfinished", "the spec changed before " + last.id() + " had its last word", ""))
                        .filter(_ -> last.state() != RunHeader.State.COMPLETE || settled.isEmpty()))
                .map(stop -> new Failure.Terminal(
                        stop.reason(), stop.message() + "; request a run or change the spec to go on"));
        Optional<Failure.Terminal> regressed = settled.flatMap(
                        results -> results.assessment().regressions().stream().findFirst())
                .map(first -> new Failure.Terminal(
                        "Regression",
                        "%s passes %d of %d, against %d of %d in %s%s"
                                .formatted(
                                        first.variant(),
                                        first.now().passed(),
                                        first.now().total(),
                                        first.before().passed(),
                                        first.before().total(),
                                        first.against(),
                                        first.tasks().isEmpty()
                                                ? ""
                                                : "; failing: " + String.join(", ", first.tasks()))));
        return broken.or(() -> stopped)
                .or(() -> regressed)
                .map(failure -> new Verdict.Troubled(failure.checkedEachInterval()));
    }
}
