package dev.cogwheel.issues;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.cogwheel.api.GitHubTarget;
import dev.cogwheel.api.IssueSet;
import dev.cogwheel.api.IssueSetSpec;
import dev.cogwheel.api.IssueSetStatus;
import dev.cogwheel.api.IssueSetStatus.RepositoryIdentity;
import dev.cogwheel.api.IssueSetStatus.TrackedIssue;
import dev.cogwheel.diff.Change;
import dev.cogwheel.github.GitHubClient;
import dev.cogwheel.github.GitHubClients;
import dev.cogwheel.github.Issue;
import dev.cogwheel.github.IssuesApi;
import dev.cogwheel.github.Repository;
import dev.cogwheel.github.RepositoryName;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Kind;
import dev.cogwheel.reconcile.Occasion;
import dev.cogwheel.reconcile.Pass;
import dev.cogwheel.reconcile.Surroundings;
import dev.cogwheel.text.Text;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Observes for an IssueSet: its items, its credential, its rivals and its issues. */
public final class IssueSetKind implements Kind.WithCleanup<IssueSet, IssueSetStatus> {
    private record MirrorKey(GitHubClient client, RepositoryName repository) {}

    private final GitHubClients clients;
    private final GraphSource graph;
    private final Templates templates = new Templates();
    private final LoadingCache<MirrorKey, Mirror> mirrors = Caffeine.newBuilder()
            .expireAfterAccess(Duration.ofHours(2))
            .build(key -> new Mirror(key.client(), key.repository(), InstantSource.system()));

    public IssueSetKind(GitHubClients clients, GraphSource graph) {
        this.clients = clients;
        this.graph = graph;
    }

    @Override
    public Class<IssueSet> type() {
        return IssueSet.class;
    }

    @Override
    public Optional<String> claim(IssueSet set) {
        return set.getSpec().dryRun()
                ? Optional.empty()
                : Optional.of(Text.fold(Ownership.of(set).label()));
    }

    @Override
    public Pass<IssueSetStatus, ?> observe(IssueSet set, Occasion occasion, Surroundings surroundings) {
        Ownership ownership = Ownership.of(set).checked();
        Cooldown items = Items.of(set, surroundings, graph);
        List<WantedIssue> wanted = new Wishes(templates, set.getSpec(), ownership).render(items.items());
        return observe(
                set,
                Desired.of(set.getSpec(), ownership, wanted, set.getSpec().prune()),
                items.firings(),
                occasion,
                surroundings);
    }

    @Override
    public Optional<Pass<IssueSetStatus, ?>> observeDeletion(
            IssueSet set, Occasion occasion, Surroundings surroundings) {
        // A set that never got as far as GitHub has adopted nothing, whatever carries its label there.
        boolean neverBegan =
                set.status().repository == null && !set.status().conditions.isEmpty();
        if (set.getSpec().deletionPolicy() == IssueSetSpec.DeletionPolicy.ORPHAN || neverBegan) {
            return Optional.empty();
        }
        try {
            return Optional.of(observe(
                    set,
                    Desired.of(set.getSpec(), Ownership.of(set).checked(), List.of(), true),
                    List.of(),
                    occasion,
                    surroundings));
        } catch (Failure e) {
            throw GitHubClient.credentialGone(e) ? new Failure.Terminal(e.reason(), e.getMessage()) : e;
        }
    }

    private IssuePass observe(
            IssueSet set,
            Desired desired,
            List<IssueSetStatus.Firing> firings,
            Occasion occasion,
            Surroundings surroundings) {
        IssueSetStatus status = set.status();
        GitHubTarget target = set.getSpec().github();
        GitHubClient client =
                clients.clientFor(target, set.getMetadata().getNamespace(), surroundings, occasion.freshSince());
        Mirror mirror =
                mirrors.get(new MirrorKey(client, RepositoryName.of(target).folded()));
        Instant now = Instant.now();
        boolean requested = occasion.asked() && !Objects.equals(set.reconcileRequest(), status.lastHandledReconcileAt);
        Mirror.View view = mirror.view(occasion, requested);
        Repository repository = view.api().repository();
        RepositoryIdentity identity = new RepositoryIdentity(
                client.host(), repository.id(), repository.name().toString());
        refuseIfClaimed(set, identity, surroundings);

        Stream<String> unconfirmed =
                occasion.statusLost() ? desired.issues().stream().map(WantedIssue::key) : Stream.empty();
        Stream.concat(unconfirmed, status.unconfirmedCreates.stream())
                .forEach(key -> view.doubts().raise(desired.ownership(), key, now));
        try {
            // Numbers mean nothing in another repository.
            List<TrackedIssue> recorded = identity.sameAs(status.repository) ? status.issues : List.of();
            if (set.isMarkedForDeletion() && !view.showsAllWrites()) {
                rereadClosed(view, desired.ownership());
            }
            Observed observed = gather(view, desired.ownership(), recorded, status, occasion);
            return new IssuePass(
                    desired,
                    observed,
                    identity,
                    mirror,
                    view,
                    losses(status, identity, observed),
                    new Origins(set, firings));
        } catch (Failure e) {
            throw mirror.failed(e);
        }
    }

    /** One of them may have been reopened, and after a deletion no pass comes that a later listing could tell. */
    private static void rereadClosed(Mirror.View view, Ownership ownership) {
        for (int number : view.index().candidates(ownership)) {
            if (view.lookUp(number) instanceof IssuesApi.Lookup.Found(Issue issue)
                    && !issue.content().open()) {
                view.read(number);
            }
        }
    }

    private static Observed gather(
            Mirror.View view,
            Ownership ownership,
            List<TrackedIssue> recorded,
            IssueSetStatus status,
            Occasion occasion) {
        Map<Integer, TrackedIssue> records = new HashMap<>();
        recorded.forEach(record -> records.put(record.number(), record));
        Set<Integer> numbers = new TreeSet<>(view.index().candidates(ownership));
        numbers.addAll(records.keySet());

        SortedMap<Integer, Issue> issues = new TreeMap<>();
        Map<Integer, String> keys = new HashMap<>();
        Map<String, TrackedIssue> transferred = new HashMap<>();
        Map<Integer, List<Change>> ignored = new HashMap<>();
        for (int number : numbers) {
            TrackedIssue record = records.get(number);
            if (record != null && record.state() == IssueSetStatus.State.TRANSFERRED) {
                transferred.put(record.key(), record);
                continue;
            }
            switch (view.lookUp(number)) {
                case IssuesApi.Lookup.Found(Issue issue) -> {
                    issues.put(number, issue);
                    if (record != null && !takenOver(issue, ownership, status.label)) {
                        keys.put(number, record.key());
                    }
                    if (occasion.asked()) {
                        view.ignored().remove(number);
                    }
                    Optional.ofNullable(view.ignored().get(number)).ifPresent(changes -> ignored.put(number, changes));
                }
                case IssuesApi.Lookup.Transferred moved
                when record != null ->
                    transferred.put(
                            record.key(),
                            new TrackedIssue(
                                    record.key(),
                                    number,
                                    requireNonNullElse(moved.url(), record.url()),
                                    IssueSetStatus.State.TRANSFERRED));
                case IssuesApi.Lookup.Transferred _, IssuesApi.Lookup.Gone _ -> {}
            }
        }
        // Authorship matters only where neither the label nor the record speaks for an issue.
        boolean inDoubt = issues.values().stream()
                .anyMatch(issue -> !keys.containsKey(issue.number()) && !ownership.labels(issue));
        Optional<String> account = inDoubt
                ? view.api()
                        .client()
                        .account(view.api().repository().name())
                        .or(() -> Optional.ofNullable(status.account))
                : Optional.empty();
        return new Observed(issues, keys, transferred, account, ignored);
    }

    /** Whether another set has marked a recorded issue as its own. Taking it back would have the two rewrite it in turns. */
    private static boolean takenOver(Issue issue, Ownership ownership, @Nullable String lastLabel) {
        return lastLabel != null
                && Marker.in(issue.content().body())
                        .map(Marker::owner)
                        .filter(owner ->
                                !owner.equals(ownership.owner()) && !owner.equals(Ownership.ownerOf(lastLabel)))
                        .isPresent();
    }

    /** The open issues of the last status that are now out of reach. */
    private static List<Pass.Notice> losses(IssueSetStatus status, RepositoryIdentity repository, Observed observed) {
        if (status.repository != null && !repository.sameAs(status.repository)) {
            return List.of(new Pass.Notice(
                    "RepositoryChanged", "the issues in " + status.repository.name() + " are left as they are"));
        }
        return status.issues.stream()
                .filter(issue -> issue.state() == IssueSetStatus.State.OPEN
                        && !observed.issues().containsKey(issue.number()))
                .map(issue -> new Pass.Notice(
                        "IssueGone", issue.key() + ": #" + issue.number() + " was deleted or transferred"))
                .toList();
    }

    private static void refuseIfClaimed(IssueSet set, RepositoryIdentity repository, Surroundings surroundings) {
        for (IssueSet older : surroundings.rivals(set)) {
            RepositoryIdentity theirs = older.status().repository;
            boolean sameName = older.getSpec()
                    .github()
                    .repository()
                    .equalsIgnoreCase(set.getSpec().github().repository());
            // A set in another namespace that has shown no access to the repository must not be able to block this one.
            boolean credible = !older.observed()
                    || (theirs == null
                            && older.ref().namespace().equals(set.ref().namespace()));
            if (repository.sameAs(theirs) || (sameName && credible)) {
                throw new Failure.Terminal(
                                "OwnershipConflict",
                                "the older " + older.ref() + " claims the issues labelled "
                                        + Ownership.of(set).label() + " in " + repository.name()
                                        + "; change spec.path or spec.identity")
                        .checkedEachInterval();
            }
        }
    }
}
