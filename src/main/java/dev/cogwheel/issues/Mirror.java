package dev.cogwheel.issues;

import dev.cogwheel.diff.Change;
import dev.cogwheel.github.GitHubClient;
import dev.cogwheel.github.IssuesApi;
import dev.cogwheel.github.Repository;
import dev.cogwheel.github.RepositoryName;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.reconcile.Occasion;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One repository as one credential sees it, shared by all the sets that use both. */
final class Mirror {
    private static final Duration FULL_EVERY = Duration.ofHours(1);

    /** While GitHub fails, the sets of a repository share one attempt in this time. */
    private static final Duration FAILURE_REUSE = Duration.ofMillis(400);

    private record Refusal(Failure failure, Instant at) {}

    /**
     * The repository at one moment.
     *
     * @param listedAt when the last listing began
     * @param showsAllWrites false while the listing may still hide a write whose reply this process did not see
     */
    record View(
            IssuesApi api,
            IssueIndex index,
            Doubts doubts,
            Map<Integer, List<Change>> ignored,
            Instant listedAt,
            boolean showsAllWrites) {
        /** Reads an issue by number where the listings have not shown it for certain. */
        IssuesApi.Lookup lookUp(int number) {
            return index.known(number).orElseGet(() -> read(number));
        }

        IssuesApi.Lookup read(int number) {
            IssuesApi.Lookup lookup = api.read(number);
            index.read(number, lookup);
            return lookup;
        }
    }

    private final GitHubClient client;
    private final RepositoryName name;
    private final InstantSource clock;
    private final Doubts doubts = new Doubts();
    private final Map<Integer, List<Change>> ignored = new ConcurrentHashMap<>();
    private IssueIndex index = new IssueIndex();
    private Listing listing = new Listing(index);
    private @Nullable Repository repository;
    private @Nullable Refusal refusal;
    private Instant repositoryReadAt = Instant.EPOCH;
    private Instant fullAt = Instant.EPOCH;
    private Instant listedAt = Instant.EPOCH;
    private volatile Instant unseenWriteAt;

    Mirror(GitHubClient client, RepositoryName name, InstantSource clock) {
        this.clock = clock;
        this.client = client;
        this.name = name;
        // An earlier process may have written until now.
        this.unseenWriteAt = clock.instant();
    }

    /** Notes a write that got no clear answer. */
    void wroteUnseen() {
        unseenWriteAt = clock.instant();
    }

    /**
     * Asks GitHub only if the last answer is too old for the occasion. Callers wait for each other, so that those who
     * arrive together share one request.
     *
     * @param thorough also looks for deleted issues, as is otherwise done hourly
     */
    synchronized View view(Occasion occasion, boolean thorough) {
        Instant now = clock.instant();
        if (refusal != null && standing(refusal, occasion, now)) {
            throw refusal.failure();
        }
        try {
            IssuesApi api = new IssuesApi(client, repository(occasion, now));
            Optional<Failure> unwritable = api.unwritable();
            if (unwritable.isPresent()) {
                throw unwritable.get();
            }
            boolean full = fullAt.isBefore(thorough ? occasion.freshSince() : now.minus(FULL_EVERY));
            if (full) {
                listing.full(api);
                fullAt = now;
            }
            if (full || listedAt.isBefore(occasion.freshSince())) {
                listing.recent(api);
                listedAt = now;
            }
            listing.readAhead(api);
            refusal = null;
            return new View(api, index, doubts, ignored, listedAt, listedAt.isAfter(unseenWriteAt.plus(Doubts.LAG)));
        } catch (Failure e) {
            throw failed(e);
        }
    }

    /** Notes a failure that concerns the whole repository, so that its other sets do not each meet it again. */
    synchronized Failure failed(Failure failure) {
        if (failure instanceof Failure.Terminal || failure.reason().equals(IssuesApi.MOVED)) {
            repositoryReadAt = Instant.EPOCH;
        }
        // The mirror does the slow waiting, so that a new credential, which has a mirror of its own, is tried soon.
        refusal = new Refusal(
                failure instanceof Failure.Terminal terminal ? terminal.checkedEachInterval() : failure,
                clock.instant());
        return refusal.failure();
    }

    private static boolean standing(Refusal refusal, Occasion occasion, Instant now) {
        Instant since = refusal.failure() instanceof Failure.Terminal || occasion.asked()
                ? occasion.refusedSince()
                : now.minus(FAILURE_REUSE);
        return refusal.at().isAfter(since);
    }

    private Repository repository(Occasion occasion, Instant now) {
        // Write access that was lacking may have been given since.
        Instant freshSince = occasion.asked() || !ignored.isEmpty() ? occasion.refusedSince() : now.minus(FULL_EVERY);
        if (repository == null || repositoryReadAt.isBefore(freshSince)) {
            Repository read = client.repository(name);
            if (!read.equals(repository)) {
                ignored.clear();
            }
            if (repository != null && read.id() != repository.id()) {
                index = new IssueIndex();
                listing = new Listing(index);
                fullAt = Instant.EPOCH;
            }
            repository = read;
            repositoryReadAt = now;
        }
        return repository;
    }
}
