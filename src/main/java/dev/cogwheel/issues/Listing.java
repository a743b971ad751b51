package dev.cogwheel.issues;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.cogwheel.github.Issue;
import dev.cogwheel.github.IssuesApi;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Keeps an index in step with GitHub by conditional requests, so that an unchanged repository costs no quota. */
final class Listing {
    /** How far behind a listing may be, with room for clocks that differ. */
    private static final Duration OVERLAP = Duration.ofMinutes(2);

    /** So many deleted issues or pull requests in a row end a reading ahead. */
    private static final int MOST_GONE = 10;

    private record KnownPage(@Nullable String etag, List<Integer> numbers, Optional<URI> next) {}

    private final IssueIndex index;
    private Map<URI, KnownPage> pages = Map.of();
    private Instant since = Instant.EPOCH;
    private Instant complete = Instant.EPOCH;
    private @Nullable String recentEtag;
    private int highestNumber;
    private boolean readAhead;

    Listing(IssueIndex index) {
        this.index = index;
    }

    /** Reads every page, which is the only way to learn of a deleted or transferred issue. */
    void full(IssuesApi api) {
        Map<URI, KnownPage> read = new HashMap<>();
        Optional<Instant> firstServed = Optional.empty();
        Optional<URI> next = Optional.of(api.everything());
        while (next.isPresent() && !read.containsKey(next.get())) {
            KnownPage known = pages.get(next.get());
            Optional<IssuesApi.Page> page = api.page(next.get(), known == null ? null : known.etag());
            if (page.isPresent()) {
                take(page.get());
                known = new KnownPage(
                        page.get().etag(),
                        page.get().issues().stream().map(Issue::number).toList(),
                        page.get().next());
                firstServed = firstServed.or(() -> page.map(IssuesApi.Page::servedAt));
            }
            read.put(next.get(), requireNonNull(known));
            next = known.next();
        }
        pages = read;
        index.doubtAllBut(
                read.values().stream().flatMap(page -> page.numbers().stream()).collect(toSet()));
        // Only the first listing sets this: a constant URL is what keeps its ETag good.
        if (since.equals(Instant.EPOCH)) {
            since = firstServed.orElseThrow().minus(OVERLAP);
            complete = since;
        }
    }

    /** Reads what changed, newest first, back to where the last reading is known to be complete. */
    void recent(IssuesApi api) {
        Optional<IssuesApi.Page> first = api.page(api.updatedSince(since), recentEtag);
        Optional<IssuesApi.Page> page = first;
        Set<URI> visited = new HashSet<>();
        while (page.isPresent()) {
            take(page.get());
            page = page.filter(read -> !read.oldestUpdate().isBefore(complete))
                    .flatMap(IssuesApi.Page::next)
                    .filter(visited::add)
                    .flatMap(url -> api.page(url, null));
        }
        if (first.isPresent()) {
            recentEtag = first.get().etag();
            complete = first.get().servedAt().minus(OVERLAP);
        }
    }

    /**
     * Once, reads the numbers that follow the listed ones. An earlier process may have opened issues that the listing
     * does not show yet, and that no status records any more because they have closed.
     */
    void readAhead(IssuesApi api) {
        for (int gone = 0; !readAhead; ) {
            IssuesApi.Lookup next = api.read(highestNumber + 1);
            if (next instanceof IssuesApi.Lookup.Found) {
                index.read(highestNumber + 1, next);
            }
            gone = next instanceof IssuesApi.Lookup.Found ? 0 : gone + 1;
            // A number that is not yet in use answers like an issue that was moved out of sight.
            readAhead = gone == MOST_GONE || next.equals(new IssuesApi.Lookup.Transferred(null));
            highestNumber++;
        }
    }

    private void take(IssuesApi.Page page) {
        page.issues().forEach(index::listed);
        highestNumber = Math.max(highestNumber, page.highestNumber());
    }
}
