package dev.cogwheel.issues;

import static java.util.stream.Collectors.joining;

import dev.cogwheel.api.IssueSetSpec;
import dev.cogwheel.api.IssueSetStatus;
import dev.cogwheel.api.IssueSetStatus.State;
import dev.cogwheel.api.IssueSetStatus.TrackedIssue;
import dev.cogwheel.diff.Change;
import dev.cogwheel.github.GitHubClient;
import dev.cogwheel.github.Issue;
import dev.cogwheel.github.IssuesApi;
import dev.cogwheel.reconcile.Action;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Pass;
import dev.cogwheel.reconcile.Plan;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Applies one IssueSet's plan, and reports on it. */
final class IssuePass implements Pass<IssueSetStatus, IssueAction> {
    private static final int LISTED_ISSUES = 2 * IssueSetSpec.MOST_ISSUES;

    /** A lost create usually shows up long before the worst lag, and an unchanged listing is free. */
    private static final Duration DOUBT_POLL = Duration.ofSeconds(2);

    private final Desired desired;
    private final IssueSetStatus.RepositoryIdentity repository;
    private final Mirror mirror;
    private final Mirror.View view;
    private final IssuePlanner first;
    private final Plan<IssueAction> plan;
    private final Observed current;
    private final List<Notice> notices;
    private final Origins origins;
    private boolean written;
    private @Nullable String author;

    IssuePass(
            Desired desired,
            Observed observed,
            IssueSetStatus.RepositoryIdentity repository,
            Mirror mirror,
            Mirror.View view,
            List<Notice> notices,
            Origins origins) {
        this.origins = origins;
        this.notices = notices;
        this.desired = desired;
        this.repository = repository;
        this.mirror = mirror;
        this.view = view;
        this.first = new IssuePlanner(desired, observed);
        this.plan = first.plan();
        this.current = observed.copy();
        view.doubts().settle(desired.ownership(), first.matching().byKey().keySet(), view.listedAt());
    }

    @Override
    public Plan<IssueAction> plan() {
        return plan;
    }

    @Override
    public List<Notice> notices() {
        return notices;
    }

    @Override
    public boolean prepare(List<IssueAction> actions, IssueSetStatus status) {
        if (actions.isEmpty()) {
            return false;
        }
        report(status);
        SortedSet<String> keys = new TreeSet<>(status.unconfirmedCreates);
        boolean more = keys.addAll(actions.stream()
                .filter(IssueAction.Create.class::isInstance)
                .map(Action::name)
                .toList());
        status.unconfirmedCreates = List.copyOf(keys);
        return more;
    }

    @Override
    public Applied apply(IssueAction action) {
        try {
            return switch (action) {
                case IssueAction.Create create -> create(create);
                case IssueAction.Update update -> update(update);
                case IssueAction.Close close -> close(close);
                case IssueAction.Skip _ -> throw new IllegalArgumentException("a skip is not applied");
            };
        } catch (Failure e) {
            if (GitHubClient.outcomeUnknown(e)) {
                mirror.wroteUnseen();
                return new Applied.Failed(e);
            }
            if (e.reason().equals(IssuesApi.REJECTED)) {
                return new Applied.Failed(e);
            }
            throw e instanceof Failure.Terminal || e.reason().equals(IssuesApi.MOVED) ? mirror.failed(e) : e;
        }
    }

    private Applied create(IssueAction.Create create) {
        if (view.doubts().holds(desired.ownership(), create.name())) {
            return new Applied.Failed(inDoubt());
        }
        awaitTurn();
        try {
            Issue created = view.api().create(create.content());
            author = created.author();
            wrote(created, create.wanted());
            return new Applied.Done("opened " + created.url());
        } catch (Failure e) {
            if (GitHubClient.outcomeUnknown(e)) {
                view.doubts().raise(desired.ownership(), create.name(), Instant.now());
            }
            throw e;
        }
    }

    private Applied update(IssueAction.Update update) {
        if (takeTurnOn(update.issue()).isEmpty()) {
            return new Applied.Outdated();
        }
        Issue updated = view.api().update(update.issue(), update.content(), IssuesApi.CloseReason.COMPLETED);
        wrote(updated, update.wanted());
        String fields = update.changes().stream()
                .map(change -> change.path().getFirst())
                .distinct()
                .collect(joining(", "));
        return new Applied.Done(
                update.issue().content().open()
                        ? "updated " + fields + " of " + updated.url()
                        : "reopened " + updated.url());
    }

    private Applied close(IssueAction.Close close) {
        Optional<Issue> fresh = takeTurnOn(close.issue());
        if (fresh.isPresent() && !close.comment().isEmpty() && !commented(fresh.get(), close.commentTag())) {
            comment(close);
            fresh = takeTurnOn(close.issue());
        }
        if (fresh.isEmpty()) {
            return new Applied.Outdated();
        }
        Issue closed = view.api()
                .update(
                        close.issue(),
                        close.content(),
                        close.original().isPresent()
                                ? IssuesApi.CloseReason.DUPLICATE
                                : IssuesApi.CloseReason.COMPLETED);
        remember(closed);
        return closed.content().open()
                ? new Applied.Failed(new Failure.Terminal(
                        IssuesApi.REJECTED,
                        "GitHub left #" + closed.number() + " open; give the credential write access"))
                : new Applied.Done("closed " + closed.url());
    }

    private void comment(IssueAction.Close close) {
        try {
            view.api().comment(close.issue().number(), close.comment() + "\n\n" + close.commentTag());
        } catch (Failure e) {
            // A locked conversation refuses comments, and its issue must still close.
            if (!e.reason().equals(IssuesApi.REJECTED)) {
                throw e;
            }
        }
    }

    private boolean commented(Issue issue, String tag) {
        List<String> comments = issue.comments() == 0 ? List.of() : view.api().comments(issue.number());
        if (comments.stream().anyMatch(comment -> comment.contains(tag))) {
            return true;
        }
        // The count does not lag, and the list may. A count that stays higher is of comments hidden from us.
        if (comments.size() < issue.comments()
                && issue.updatedAt().plus(Doubts.LAG).isAfter(Instant.now())) {
            throw new Failure.Wait(
                    "Progressing",
                    "waiting for GitHub to list the comments of #" + issue.number(),
                    Instant.now().plus(DOUBT_POLL));
        }
        return false;
    }

    /**
     * Waits for a turn to write, then reads the issue. A write replaces whole fields and GitHub cannot make it
     * conditional, so this leaves people's edits the smallest window there is.
     *
     * @return nothing, if the issue is no longer as it was planned on
     */
    private Optional<Issue> takeTurnOn(Issue planned) {
        awaitTurn();
        return view.read(planned.number()) instanceof IssuesApi.Lookup.Found(Issue fresh)
                        && fresh.content().equals(planned.content())
                ? Optional.of(fresh)
                : Optional.empty();
    }

    private void awaitTurn() {
        view.api()
                .client()
                .awaitTurn(repository.id() + " " + desired.ownership().label());
    }

    /** Checks the reply, because GitHub drops labels and assignees without a word where write access is lacking. */
    private void wrote(Issue issue, WantedIssue wanted) {
        remember(issue);
        current.recorded().put(issue.number(), wanted.key());
        new Composer(desired.ownership(), desired.key())
                .update(
                        wanted,
                        issue,
                        IssueBody.parse(
                                issue.content().body(), desired.ownership().identity()))
                .ifPresent(again -> {
                    view.ignored().put(issue.number(), again.changes());
                    current.ignored().put(issue.number(), again.changes());
                });
    }

    private void remember(Issue issue) {
        view.index().read(issue.number(), new IssuesApi.Lookup.Found(issue));
        view.ignored().remove(issue.number());
        current.issues().put(issue.number(), issue);
        written = true;
    }

    @Override
    public Verdict report(IssueSetStatus status) {
        IssuePlanner planner = written ? new IssuePlanner(desired, current) : first;
        Matching matching = planner.matching();
        status.repository = repository;
        // A number in status is a claim, and a dry run makes none.
        status.issues = tracked(matching).stream()
                .filter(issue -> !desired.dryRun()
                        || issue.state() == State.TRANSFERRED
                        || current.recorded().containsKey(issue.number()))
                .toList();
        origins.note(status);
        status.account = author == null ? status.account : author;
        status.open = (int) matching.byKey().values().stream()
                .flatMap(List::stream)
                .filter(Matching.Owned::open)
                .count();
        status.unconfirmedCreates = view.doubts().keys(desired.ownership());
        Plan<IssueAction> now = written ? planner.plan() : plan;
        if (status.label == null || now.count(Action.Verb.UPDATE) + now.count(Action.Verb.DELETE) == 0) {
            status.label = desired.ownership().label();
        }
        if (!status.unconfirmedCreates.isEmpty()) {
            return new Verdict.Troubled(inDoubt());
        }
        for (IssueAction action : now.actions()) {
            if (action instanceof IssueAction.Skip && !action.changes().isEmpty()) {
                String fields =
                        action.changes().stream().map(Change::dottedPath).collect(joining(", "));
                return new Verdict.Troubled(new Failure.Terminal(
                                "ChangesDropped",
                                action.name() + ": GitHub dropped " + fields + "; give the credential write access to "
                                        + repository.name() + ", and assign only people who have access")
                        .checkedEachInterval());
            }
        }
        int skipped = now.count(Action.Verb.SKIP);
        return new Verdict.Fine(
                status.open + " open in " + repository.name() + (skipped == 0 ? "" : ", " + skipped + " left alone"));
    }

    private List<TrackedIssue> tracked(Matching matching) {
        Map<Integer, TrackedIssue> tracked = new LinkedHashMap<>();
        for (WantedIssue wanted : desired.issues()) {
            Optional<TrackedIssue> here = matching.keeper(wanted.key())
                    // Recorded as closed, it would look like a person's doing, and never be reopened.
                    .filter(owned -> owned.open() || !owned.body().goForm() || !owned.closedByUs())
                    .map(owned -> tracked(wanted.key(), owned));
            here.filter(issue -> issue.state() == State.OPEN)
                    .or(() -> Optional.ofNullable(current.transferred().get(wanted.key())))
                    .or(() -> here)
                    .ifPresent(issue -> tracked.put(issue.number(), issue));
        }
        matching.byKey()
                .forEach((key, issues) -> issues.stream()
                        .filter(Matching.Owned::open)
                        .forEach(owned -> tracked.putIfAbsent(owned.issue().number(), tracked(key, owned))));
        return tracked.values().stream().limit(LISTED_ISSUES).toList();
    }

    private static TrackedIssue tracked(String key, Matching.Owned owned) {
        return new TrackedIssue(
                key, owned.issue().number(), owned.issue().url(), owned.open() ? State.OPEN : State.CLOSED);
    }

    private static Failure inDoubt() {
        return new Failure.Wait(
                "CreateUnconfirmed",
                "an issue may have been created with no reply; waiting up to " + Doubts.LAG.toSeconds()
                        + "s for GitHub to list it",
                Instant.now().plus(DOUBT_POLL));
    }
}
