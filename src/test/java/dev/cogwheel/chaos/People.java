package dev.cogwheel.chaos;

import dev.cogwheel.testing.github.Editor;
import dev.cogwheel.testing.github.FakeRepository;
import dev.cogwheel.testing.github.IssueView;
import dev.cogwheel.testing.github.Request;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Adds to issues what the operator must keep, and spoils what it must restore. */
final class People implements Actor {
    /** Longer than any fault keeps a write from following its read. */
    private static final Duration READ_TO_WRITE = Duration.ofSeconds(15);

    private record Edit(int number, String what, Predicate<IssueView> intact) {}

    private final FakeRepository repository;
    private final Dice dice;
    private final List<Edit> edits = new ArrayList<>();

    People(FakeRepository repository, Dice dice) {
        this.repository = repository;
        this.dice = dice;
    }

    @Override
    public void act() {
        List<IssueView> open = repository.openIssues();
        if (!open.isEmpty()) {
            IssueView issue = dice.pick(open);
            // GitHub serves no request during an edit, so the operator cannot read between the look and the change.
            repository.edit(issue.number(), editor -> {
                if (!aboutToBeWritten(issue.number())) {
                    edit(issue, editor);
                }
            });
        }
    }

    /** GitHub has no conditional write, so no program can keep an edit that lands between its read and its write. */
    private boolean aboutToBeWritten(int number) {
        Instant since = Instant.now().minus(READ_TO_WRITE);
        return repository.requests().reversed().stream()
                .takeWhile(request -> request.at().isAfter(since))
                .filter(request -> request.path().endsWith("/issues/" + number))
                .findFirst()
                .map(Request::method)
                .equals(Optional.of("GET"));
    }

    private void edit(IssueView issue, Editor editor) {
        int number = issue.number();
        String word = "person-" + dice.noise(8);
        switch (dice.between(1, 6)) {
            case 1 -> {
                editor.addLabel(word);
                edits.add(new Edit(
                        number, "the label " + word, now -> now.labels().contains(word)));
            }
            case 2 -> {
                if (issue.assignees().size() < 5) {
                    editor.assign(word);
                    edits.add(new Edit(
                            number,
                            "the assignee " + word,
                            now -> now.assignees().contains(word)));
                }
            }
            case 3, 4 -> {
                boolean above = dice.oneIn(2);
                editor.body(body -> above ? word + "\n\n" + body : body + "\n\n" + word);
                edits.add(new Edit(number, "the text " + word, now -> now.body().split(word, -1).length == 2));
            }
            case 5 -> editor.title(word);
            default -> {
                if (Issues.subject(issue).startsWith(Items.REOPENING)) {
                    editor.close("person");
                }
            }
        }
    }

    @Override
    public int pace() {
        return 400;
    }

    @Override
    public List<Check> checks() {
        return List.of(Check.always(
                "people's edits are intact",
                edits.size(),
                "edits",
                edits.stream()
                        .filter(edit -> !edit.intact().test(repository.issue(edit.number())))
                        .map(edit -> "#" + edit.number() + " does not have " + edit.what() + " exactly once")
                        .toList()));
    }
}
