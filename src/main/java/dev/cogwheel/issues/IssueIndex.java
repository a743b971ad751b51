package dev.cogwheel.issues;

import static java.util.stream.Collectors.toSet;

import dev.cogwheel.github.Issue;
import dev.cogwheel.github.IssuesApi;
import dev.cogwheel.text.Text;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one repository's issues, findable by the labels and markers that could make one a set's. Of an
 * issue that has no marker and was never asked for, only those labels are kept.
 */
final class IssueIndex {
    /**
     * One number.
     *
     * @param known nothing where it has to be read
     */
    private record Entry(Set<String> handles, Instant updatedAt, IssuesApi.@Nullable Lookup known) {}

    private final Map<Integer, Entry> entries = new HashMap<>();
    private final Map<String, Set<Integer>> byHandle = new HashMap<>();

    /** The numbers of the issues that may be this set's. */
    synchronized Set<Integer> candidates(Ownership ownership) {
        return Stream.of(
                        labelHandle(ownership.label()),
                        labelHandle(ownership.goLabel()),
                        ownerHandle(ownership.owner()),
                        strayHandle(ownership.identity()))
                .flatMap(handle -> byHandle.getOrDefault(handle, Set.of()).stream())
                .collect(toSet());
    }

    synchronized Optional<IssuesApi.Lookup> known(int number) {
        return Optional.ofNullable(entries.get(number)).map(Entry::known);
    }

    /** Takes an issue from a listing, which may be older than what a write or a read has shown. */
    synchronized void listed(Issue issue) {
        Entry old = entries.get(issue.number());
        Set<String> handles = handles(issue);
        if (old == null || issue.updatedAt().isAfter(old.updatedAt())) {
            boolean kept = marked(issue.content().body()) || (old != null && old.known() != null);
            if (kept || old != null || !handles.isEmpty()) {
                put(
                        issue.number(),
                        new Entry(handles, issue.updatedAt(), kept ? new IssuesApi.Lookup.Found(issue) : null));
            }
        } else if (issue.updatedAt().equals(old.updatedAt())
                && !(old.known() instanceof IssuesApi.Lookup.Found(Issue held)
                        && held.content().equals(issue.content()))) {
            // Times are whole seconds, so either version may be the later one.
            handles.addAll(old.handles());
            put(issue.number(), new Entry(handles, old.updatedAt(), null));
        }
    }

    /** Takes the answer to a read or a write, which never lags. */
    synchronized void read(int number, IssuesApi.Lookup lookup) {
        Entry old = entries.get(number);
        if (!(lookup instanceof IssuesApi.Lookup.Found(Issue issue))) {
            put(number, new Entry(Set.of(), old == null ? Instant.EPOCH : old.updatedAt(), lookup));
        } else if (old == null || old.known() == null || !issue.updatedAt().isBefore(old.updatedAt())) {
            put(number, new Entry(handles(issue), issue.updatedAt(), lookup));
        }
    }

    /** A full listing lacked all but these. The others were deleted or moved, or it lags: a read will tell. */
    synchronized void doubtAllBut(Set<Integer> listed) {
        entries.replaceAll(
                (number, entry) -> listed.contains(number) || !(entry.known() instanceof IssuesApi.Lookup.Found)
                        ? entry
                        : new Entry(entry.handles(), entry.updatedAt(), null));
    }

    private void put(int number, Entry entry) {
        Entry old = entries.put(number, entry);
        if (old != null) {
            old.handles()
                    .forEach(handle -> byHandle.computeIfPresent(
                            handle, (_, numbers) -> numbers.remove(number) && numbers.isEmpty() ? null : numbers));
        }
        entry.handles()
                .forEach(handle ->
                        byHandle.computeIfAbsent(handle, _ -> new HashSet<>()).add(number));
    }

    private static boolean marked(String body) {
        return body.contains(IssueBody.MARK) || body.contains(DataBlock.SUFFIX);
    }

    private static Set<String> handles(Issue issue) {
        Set<String> handles = new HashSet<>();
        issue.content().labels().stream()
                .filter(label -> label.contains(":"))
                .forEach(label -> handles.add(labelHandle(label)));
        String body = issue.content().body();
        if (body.contains(IssueBody.MARK)) {
            Marker.in(body).ifPresent(marker -> handles.add(ownerHandle(marker.owner())));
        } else {
            IssueBody.BLOCK_OPENING
                    .matcher(body)
                    .results()
                    .map(opening -> opening.group(1))
                    .limit(10)
                    .filter(identity ->
                            handles.stream().noneMatch(handle -> handle.startsWith(labelHandle(identity + ":"))))
                    .forEach(identity -> handles.add(strayHandle(identity)));
        }
        return handles;
    }

    private static String labelHandle(String label) {
        return "label " + Text.fold(label);
    }

    private static String ownerHandle(String owner) {
        return "owner " + owner;
    }

    private static String strayHandle(String identity) {
        return "stray " + identity;
    }
}
