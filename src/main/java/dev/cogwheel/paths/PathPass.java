package dev.cogwheel.paths;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.cogwheel.api.IssueSet;
import dev.cogwheel.api.Names;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.api.PathReconcilerStatus;
import dev.cogwheel.api.PathReconcilerStatus.FailedKey;
import dev.cogwheel.diff.Change;
import dev.cogwheel.paths.PathState.Fact;
import dev.cogwheel.queue.Counts;
import dev.cogwheel.queue.Enqueue;
import dev.cogwheel.reconcile.Action;
import dev.cogwheel.reconcile.Annotations;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.OwnedIssueSets;
import dev.cogwheel.reconcile.Pass;
import dev.cogwheel.reconcile.Plan;
import dev.cogwheel.text.Text;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One pass over a PathReconciler at work: queue what changed, and give findings their IssueSets. */
final class PathPass implements Pass<PathReconcilerStatus, Action> {
    private static final int LISTED_FAILURES = 10;

    /** One action for a whole scan, since 100,000 paths cannot each be an Event. */
    private record QueueChanges(Scan scan, boolean rerun) implements Action {
        @Override
        public Verb verb() {
            return Verb.UPDATE;
        }

        @Override
        public String name() {
            return "commit " + Text.cut(scan.commit(), 7, "");
        }

        @Override
        public String description() {
            return "queue " + (rerun ? "every path" : scan.keys().size() + " changed");
        }

        @Override
        public List<Change> changes() {
            return List.of();
        }
    }

    private final PathReconciler reconciler;
    private final KubernetesClient client;
    private final Worksite site;
    private final Setup setup;
    private final Map<String, IssueSet> sets;
    private final IssuePlan issues;
    private final Plan<Action> plan;
    private final boolean busyWhenPlanned;
    private final Failure.@Nullable Wait pause;
    private boolean applied;

    PathPass(
            PathReconciler reconciler,
            KubernetesClient client,
            Worksite site,
            Setup setup,
            Map<String, IssueSet> sets,
            Set<String> shardLabels,
            Failure.@Nullable Wait pause) {
        this.pause = pause;
        this.reconciler = reconciler;
        this.client = client;
        this.site = site;
        this.setup = setup;
        this.sets = sets;
        Optional<QueueChanges> changes = setup.source().commit().flatMap(this::scan);
        // Read in this order, a key that ends meanwhile is either still unsettled or has its findings in the results.
        this.busyWhenPlanned = site.settling();
        boolean usable = site.matches(setup);
        Set<String> settled = sets.values().stream()
                .map(set -> set.getMetadata().getAnnotations().getOrDefault(Names.PATH_ANNOTATION, ""))
                .filter(key -> usable && changes.isEmpty() && settled(key))
                .collect(toSet());
        boolean sameRepository = site.state
                .fact(Fact.REPOSITORY)
                .equals(Optional.of(setup.source().identity()));
        this.issues = IssuePlan.of(new IssuePlan.Inputs(
                reconciler,
                setup.source(),
                shardLabels,
                sameRepository ? site.state.results() : Collections.emptySortedMap(),
                sets,
                settled::contains));
        List<Action> actions = new ArrayList<>(changes.stream().toList());
        actions.addAll(usable ? QueueRequest.on(reconciler) : List.of());
        actions.addAll(issues.writes());
        this.plan = new Plan<>(actions);
    }

    private Optional<QueueChanges> scan(String commit) {
        boolean whole = !site.matches(setup);
        boolean rerun = site.state
                .fact(Fact.HANDLER)
                .filter(last -> !last.equals(setup.handlerDigest()))
                .isPresent();
        if (whole || !site.state.fact(Fact.COMMIT).equals(Optional.of(commit))) {
            return Optional.of(new QueueChanges(
                    site.scanner.scan(setup.source().git(), commit, setup.patterns(), site.state, whole), rerun));
        }
        return rerun
                ? Optional.of(new QueueChanges(new Scan(commit, List.of(), new TreeSet<>(), false), true))
                : Optional.empty();
    }

    /** A key that no handler has answered for has told nothing, so its issues stay, unless its file is gone. */
    private boolean settled(String key) {
        return site.state.members(key).isEmpty() || site.state.handled(key).isPresent();
    }

    @Override
    public Plan<Action> plan() {
        return plan;
    }

    /** A push is what this kind is for, and no drift. */
    @Override
    public boolean drifted() {
        return false;
    }

    @Override
    public boolean prepare(List<Action> actions, PathReconcilerStatus status) {
        if (actions.stream().noneMatch(QueueChanges.class::isInstance)) {
            site.proceed(setup);
        }
        return false;
    }

    @Override
    public Applied apply(Action action) {
        applied = true;
        return switch (action) {
            case QueueChanges(Scan scan, boolean rerun) -> {
                site.accept(scan, setup, rerun);
                yield new Applied.Done(
                        rerun
                                ? "queued every path for the new handler"
                                : "queued " + scan.keys().size()
                                        + Text.cut(
                                                scan.keys().stream()
                                                        .limit(5)
                                                        .collect(joining(
                                                                ", ",
                                                                scan.keys().isEmpty() ? "" : ": ",
                                                                scan.keys().size() > 5 ? ", …" : "")),
                                                500));
            }
            case QueueRequest request -> serve(request);
            case OwnedIssueSets.Write write -> site.issueSets.apply(write);
            default -> throw new IllegalArgumentException(action.description());
        };
    }

    private Applied serve(QueueRequest request) {
        List<Enqueue> known = request.keys().stream()
                .flatMap(key -> setup.resolve(key, site.state).stream())
                .map(key -> Enqueue.now(key, request.priority()))
                .toList();
        site.enqueue(known);
        if (request.retry()) {
            site.retryDeadLetters();
        }

        client.resource(reconciler)
                .patch(PatchContext.of(PatchType.JSON_MERGE), Annotations.patch(request.annotation(), null));
        return new Applied.Done(
                request.retry()
                        ? "queued what had failed"
                        : "queued " + known.size() + " of " + request.keys().size() + " requested");
    }

    @Override
    public Verdict report(PathReconcilerStatus status) {
        Counts counts = site.queue.counts();
        int rejected = (int) site.state.rejections().count();
        status.branch = setup.source().branch();
        status.commit = site.state.fact(Fact.COMMIT).orElse(null);
        status.paths = site.state.files();
        status.queue = new PathReconcilerStatus.Queue(counts.queued(), counts.running(), counts.deadLetter(), rejected);
        status.findings = issues.findings();
        status.waiting = issues.waiting();
        status.failures = failures();
        String failure = status.failures.stream()
                .findFirst()
                .map(first -> first.key() + ": " + first.error())
                .orElse("");
        if (counts.deadLetter() > 0) {
            return new Verdict.Troubled(new Failure.Terminal(
                            "DeadLetters",
                            counts.deadLetter() + " gave up; mend the cause and run cogwheel queue "
                                    + reconciler.ref().name() + " --retry. " + failure)
                    .checkedEachInterval());
        }
        if (pause != null) {
            return new Verdict.Troubled(pause);
        }
        Optional<Instant> paused = site.pausedUntil();
        if (paused.isPresent()) {
            return new Verdict.Troubled(new Failure.Wait(
                    "RateLimited",
                    counts.queued() + " queued; reading from GitHub pauses until " + paused.get(),
                    paused.get()));
        }
        if (counts.retrying() > 0) {
            return new Verdict.Troubled(new Failure.Wait(
                    "Retrying",
                    counts.retrying() + " failed and will be tried again. " + failure,
                    Instant.now().plus(Duration.ofDays(1))));
        }
        if (applied || busyWhenPlanned || site.settling()) {
            site.reportAgain();
            return new Verdict.Busy(counts.queued() + " queued, " + counts.running() + " running");
        }
        String summary = (setup.source().commit().isEmpty()
                        ? "the repository is empty"
                        : Text.counted(site.state.files(), "path") + " at "
                                + Text.cut(requireNonNullElse(status.commit, ""), 7, "") + ", "
                                + Text.counted(issues.findings(), "finding"))
                + (issues.waiting() == 0 ? "" : ", " + issues.waiting() + " waiting for room")
                + (rejected == 0 ? "" : ", " + rejected + " rejected. " + failure);
        return OwnedIssueSets.verdict(sets.values()).orElse(new Verdict.Fine(summary));
    }

    private List<FailedKey> failures() {
        return Stream.of(
                        site.queue.deadLetters(LISTED_FAILURES).stream()
                                .map(key -> failed(key.key(), "DeadLetter", key.lastError())),
                        site.queue.retrying(LISTED_FAILURES).stream()
                                .map(key -> failed(key.key(), "Retrying", key.lastError())),
                        site.state
                                .rejections()
                                .limit(LISTED_FAILURES)
                                .map(entry -> failed(entry.getKey(), "Rejected", entry.getValue())))
                .flatMap(Function.identity())
                .limit(LISTED_FAILURES)
                .toList();
    }

    private static FailedKey failed(String key, String state, @Nullable String error) {
        return new FailedKey(Text.cut(Keys.shown(key), 300), state, requireNonNullElse(error, ""));
    }
}
