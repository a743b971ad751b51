package dev.cogwheel.testing.github;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** The issues of one repository, with their history so that the listing can lag. Callers hold the shared lock. */
final class IssueStore {
    /** Why a number no longer has its issue. The destination is null unless it went somewhere known. */
    record Departure(boolean deleted, FakeRepository destination, int number) {
        static final Departure DELETED = new Departure(true, null, 0);
        static final Departure OUT_OF_SIGHT = new Departure(false, null, 0);
    }

    /** The issue is null from the moment it departs. */
    private record Revision(Instant at, Issue issue, Revision previous) {}

    private final LongSupplier ids;
    private final List<Revision> latest = new ArrayList<>();
    private final Map<Integer, Departure> departures = new HashMap<>();
    private final Names labels = new Names();
    private final Names assignees = new Names();
    private final Names milestones = new Names();

    IssueStore(LongSupplier ids) {
        this.ids = ids;
    }

    long nextId() {
        return ids.getAsLong();
    }

    Names labels() {
        return labels;
    }

    Names assignees() {
        return assignees;
    }

    Names milestones() {
        return milestones;
    }

    Optional<Issue> find(int number) {
        return number < 1 || number > latest.size()
                ? Optional.empty()
                : Optional.ofNullable(latest.get(number - 1).issue());
    }

    Issue require(int number) {
        return find(number).orElseThrow(() -> new NoSuchElementException("There is no issue " + number));
    }

    Optional<Departure> departure(int number) {
        return Optional.ofNullable(departures.get(number));
    }

    /** Returns the issues as they were at that time, by number. */
    List<Issue> asOf(Instant time) {
        List<Issue> issues = new ArrayList<>(latest.size());
        for (Revision newest : latest) {
            Revision revision = newest;
            while (revision != null && revision.at().isAfter(time)) {
                revision = revision.previous();
            }
            if (revision != null && revision.issue() != null) {
                issues.add(revision.issue());
            }
        }
        return issues;
    }

    Issue create(String author, boolean pullRequest, Consumer<Editor> changes) {
        return append(author, pullRequest, Issue.now(), apply(Issue.Content.EMPTY, changes));
    }

    /** Takes in an issue from another repository. */
    Issue adopt(Issue issue) {
        Issue.Content old = issue.content();
        Issue.Content content = apply(
                old,
                editor -> editor.replaceLabels(
                                old.labels().stream().filter(labels::contains).toList())
                        .replaceAssignees(old.assignees())
                        .milestone(
                                old.milestone() != null && milestones.contains(old.milestone())
                                        ? old.milestone()
                                        : null));
        return append(issue.origin().author(), false, issue.origin().createdAt(), content);
    }

    /** Returns the edited issue. An edit that changes nothing leaves its time of update alone. */
    Issue edit(int number, Consumer<Editor> changes) {
        Issue old = require(number);
        Issue.Content content = apply(old.content(), changes);
        if (!content.equals(old.content())) {
            revise(number, new Issue(old.origin(), content, Issue.now()));
        }
        return require(number);
    }

    void depart(int number, Departure departure) {
        revise(require(number).number(), null);
        departures.put(number, departure);
    }

    private Issue.Content apply(Issue.Content content, Consumer<Editor> changes) {
        Editor editor = new Editor(this, content);
        changes.accept(editor);
        return editor.result();
    }

    private Issue append(String author, boolean pullRequest, Instant createdAt, Issue.Content content) {
        Issue.Origin origin = new Issue.Origin(nextId(), latest.size() + 1, author, pullRequest, createdAt);
        Issue issue = new Issue(origin, content, Issue.now());
        latest.add(new Revision(Instant.now(), issue, null));
        return issue;
    }

    private void revise(int number, Issue issue) {
        latest.set(number - 1, new Revision(Instant.now(), issue, latest.get(number - 1)));
    }
}
