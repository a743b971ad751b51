package dev.cogwheel.issues;

import static java.util.stream.Collectors.toSet;

import dev.cogwheel.api.IssueSetStatus;
import dev.cogwheel.github.Issue;
import dev.cogwheel.issues.Matching.Owned;
import dev.cogwheel.reconcile.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** Decides what to write. Closes come last, so that a pass that is cut short has hidden nothing. */
final class IssuePlanner {
    private final Desired desired;
    private final Observed observed;
    private final Matching matching;
    private final Composer composer;

    IssuePlanner(Desired desired, Observed observed) {
        this.desired = desired;
        this.observed = observed;
        this.matching = Matching.of(desired, observed);
        this.composer = new Composer(desired.ownership(), desired.key());
    }

    Matching matching() {
        return matching;
    }

    Plan<IssueAction> plan() {
        List<IssueAction> actions = new ArrayList<>();
        desired.issues().forEach(wanted -> forItem(wanted).ifPresent(actions::add));
        Set<String> wantedKeys = desired.issues().stream().map(WantedIssue::key).collect(toSet());
        matching.byKey().forEach((key, issues) -> {
            Issue keeper = matching.keeper(key).orElseThrow().issue();
            for (Owned owned : issues) {
                boolean duplicate = owned.issue().number() != keeper.number();
                if (owned.open() && (duplicate || !wantedKeys.contains(key))) {
                    actions.add(untouchable(key, owned)
                            .orElseGet(() -> forUnwanted(
                                    key, owned, duplicate ? OptionalInt.of(keeper.number()) : OptionalInt.empty())));
                }
            }
        });
        matching.unidentified()
                .forEach(issue -> actions.add(new IssueAction.Skip(
                        "#" + issue.number(),
                        "leave #" + issue.number() + ": it has the label, but nothing ties it to an item")));
        return new Plan<>(actions);
    }

    private Optional<IssueAction> forItem(WantedIssue wanted) {
        Optional<Owned> keeper = matching.keeper(wanted.key());
        IssueSetStatus.TrackedIssue transferred = observed.transferred().get(wanted.key());
        if (transferred != null && keeper.filter(Owned::open).isEmpty()) {
            return Optional.of(new IssueAction.Skip(
                    wanted.key(), "leave #" + transferred.number() + ": it was transferred to another repository"));
        }
        return keeper.isEmpty()
                ? Optional.of(composer.create(wanted))
                : untouchable(wanted.key(), keeper.get()).or(() -> revise(wanted, keeper.get()));
    }

    private Optional<IssueAction> revise(WantedIssue wanted, Owned owned) {
        int number = owned.issue().number();
        if (!owned.open() && !owned.closedByUs() && !desired.reopen()) {
            return Optional.of(new IssueAction.Skip(wanted.key(), "leave #" + number + ": a person closed it"));
        }
        return composer.update(wanted, owned.issue(), owned.body())
                .map(update -> update.changes().equals(observed.ignored().get(number))
                        ? new IssueAction.Skip(
                                wanted.key(), "leave #" + number + ": GitHub dropped these changes", update.changes())
                        : update);
    }

    private IssueAction forUnwanted(String key, Owned owned, OptionalInt original) {
        if (original.isEmpty() && !desired.prune()) {
            return new IssueAction.Skip(
                    key, "leave #" + owned.issue().number() + ": its item is gone, and spec.prune is false");
        }
        return composer.close(
                key,
                owned.issue(),
                owned.body(),
                original,
                original.isPresent() ? "Duplicate of #" + original.getAsInt() : desired.closeMessage());
    }

    private Optional<IssueAction> untouchable(String key, Owned owned) {
        String leave = "leave #" + owned.issue().number() + ": ";
        if (owned.issue().content().hasLabel(desired.ownership().skipLabel())) {
            return Optional.of(new IssueAction.Skip(
                    key, leave + "it has the label " + desired.ownership().skipLabel()));
        }
        return owned.body().version() > Marker.VERSION
                ? Optional.of(new IssueAction.Skip(key, leave + "a later Cogwheel wrote it"))
                : Optional.empty();
    }
}
