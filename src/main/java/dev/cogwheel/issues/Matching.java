package dev.cogwheel.issues;

import dev.cogwheel.github.Issue;
import dev.cogwheel.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Which issues are a set's, and which item each stands for.
 *
 * @param byKey oldest first
 * @param unidentified open issues with the set's label that nothing ties to an item
 */
record Matching(Map<String, List<Owned>> byKey, List<Issue> unidentified) {

    record Owned(Issue issue, IssueBody body, boolean recorded) {
        boolean open() {
            return issue.content().open();
        }

        /** The Go issuemanager left no note; it closed with the account that it opened with. */
        boolean closedByUs() {
            return body.marker()
                    .map(marker -> !marker.closed().isEmpty())
                    .orElseGet(
                            () -> body.goForm() && !recorded && issue.author().equalsIgnoreCase(issue.closedBy()));
        }
    }

    static Matching of(Desired desired, Observed observed) {
        Map<String, String> wantedByDigest = new HashMap<>();
        desired.issues().forEach(wanted -> wantedByDigest.put(Marker.digest(wanted.key()), wanted.key()));
        Map<String, List<Owned>> byKey = new LinkedHashMap<>();
        List<Owned> unkeyed = new ArrayList<>();
        List<Owned> strays = new ArrayList<>();
        for (Issue issue : observed.issues().values()) {
            String recordedKey = observed.recorded().get(issue.number());
            Owned owned = new Owned(
                    issue,
                    IssueBody.parse(issue.content().body(), desired.ownership().identity()),
                    recordedKey != null);
            if (ours(owned, desired.ownership(), observed)) {
                key(owned, recordedKey, desired, wantedByDigest)
                        .ifPresentOrElse(
                                key -> byKey.computeIfAbsent(key, _ -> new ArrayList<>())
                                        .add(owned),
                                () -> unkeyed.add(owned));
            } else if (stray(owned, desired.ownership(), observed)) {
                strays.add(owned);
            }
        }
        // Weaker evidence only ever takes the place of a new issue: it never leads to a close.
        for (WantedIssue wanted : desired.issues()) {
            if (!byKey.containsKey(wanted.key())) {
                take(unkeyed, owned -> owned.issue().content().title().equals(wanted.title()))
                        .or(() -> take(
                                strays,
                                owned -> owned.body()
                                        .data()
                                        .flatMap(desired.key()::of)
                                        .equals(Optional.of(wanted.key()))))
                        .ifPresent(owned -> byKey.put(wanted.key(), List.of(owned)));
            }
        }
        return new Matching(
                byKey, unkeyed.stream().filter(Owned::open).map(Owned::issue).toList());
    }

    /** The issue that stands for a key: the oldest open one, or else the last that was more than a duplicate. */
    Optional<Owned> keeper(String key) {
        List<Owned> all = byKey.getOrDefault(key, List.of());
        return all.stream()
                .filter(Owned::open)
                .findFirst()
                .or(() -> all.stream().filter(Owned::recorded).findFirst())
                .or(() -> all.reversed().stream()
                        .filter(owned ->
                                !owned.body().marker().map(Marker::closed).equals(Optional.of(Marker.DUPLICATE)))
                        .findFirst())
                .or(() -> all.stream().findFirst());
    }

    private static boolean ours(Owned owned, Ownership ownership, Observed observed) {
        Optional<String> owner = owned.body().marker().map(Marker::owner);
        // Another set's issue can come to carry our label, by a template or by hand. Its marker settles that.
        boolean othersMarker = owner.isPresent() && !owner.get().equals(ownership.owner());
        return owned.recorded()
                || (!othersMarker
                        && (ownership.labels(owned.issue()) || (owner.isPresent() && byOurAccount(owned, observed))));
    }

    /** Made by the Go issuemanager with our account, and since stripped of the only thing that named its path. */
    private static boolean stray(Owned owned, Ownership ownership, Observed observed) {
        return owned.body().goForm()
                && owned.open()
                && byOurAccount(owned, observed)
                && owned.issue().content().labels().stream()
                        .noneMatch(label -> Text.fold(label).startsWith(Text.fold(ownership.prefix())));
    }

    private static boolean byOurAccount(Owned owned, Observed observed) {
        return observed.account()
                .filter(owned.issue().author()::equalsIgnoreCase)
                .isPresent();
    }

    /** People can edit a body and cannot edit status, so the record comes first; the block serves when spec.key changed. */
    private static Optional<String> key(
            Owned owned, @Nullable String recordedKey, Desired desired, Map<String, String> wantedByDigest) {
        Optional<Marker> marker = owned.body().marker();
        return Optional.ofNullable(recordedKey)
                .map(key -> wantedByDigest.get(Marker.digest(key)))
                .or(() -> marker.map(found -> wantedByDigest.get(found.key())))
                .or(() -> owned.body().data().flatMap(desired.key()::of))
                .or(() -> Optional.ofNullable(recordedKey))
                .or(() -> marker.map(_ -> "#" + owned.issue().number()));
    }

    private static Optional<Owned> take(List<Owned> from, Predicate<Owned> test) {
        Optional<Owned> found = from.stream().filter(test).min(Comparator.comparing(owned -> !owned.open()));
        found.ifPresent(from::remove);
        return found;
    }
}
