package dev.cogwheel.testing.github;

import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** Filters and sorts the list of a repository's issues, pull requests included. */
final class IssueListing {
    private IssueListing() {}

    static Reply serve(Call call) {
        Incoming http = call.http();
        List<Issue> issues = call.repository().listed().stream()
                .filter(state(http).and(labels(http)).and(creator(http)).and(since(http)))
                .sorted(order(http))
                .toList();
        return Paging.reply(call, "/issues", issues, issue -> call.payloads().issue(call.repository(), issue));
    }

    private static Predicate<Issue> state(Incoming http) {
        return switch (http.parameter("state", "open")) {
            case "open" -> issue -> issue.content().state().open();
            case "closed" -> issue -> !issue.content().state().open();
            case "all" -> _ -> true;
            default -> throw invalid("state");
        };
    }

    private static Predicate<Issue> labels(Incoming http) {
        Predicate<Issue> hasAll = _ -> true;
        for (String part : http.parameter("labels", "").split(",", -1)) {
            String wanted = part.strip();
            if (!wanted.isEmpty()) {
                hasAll = hasAll.and(issue -> issue.content().labels().stream().anyMatch(wanted::equalsIgnoreCase));
            }
        }
        return hasAll;
    }

    private static Predicate<Issue> creator(Incoming http) {
        String creator = http.parameter("creator", "");
        return issue ->
                creator.isEmpty() || creator.equalsIgnoreCase(issue.origin().author());
    }

    private static Predicate<Issue> since(Incoming http) {
        try {
            Instant since = Instant.parse(http.parameter("since", Instant.EPOCH.toString()))
                    .truncatedTo(ChronoUnit.SECONDS);
            return issue -> !issue.updatedAt().isBefore(since);
        } catch (DateTimeParseException e) {
            throw invalid("since");
        }
    }

    private static Comparator<Issue> order(Incoming http) {
        Comparator<Issue> key = switch (http.parameter("sort", "created")) {
            case "created" -> Comparator.comparing(issue -> issue.origin().createdAt());
            case "updated" -> Comparator.comparing(Issue::updatedAt);
            case "comments" ->
                Comparator.comparingInt(issue -> issue.content().comments().size());
            default -> throw invalid("sort");
        };
        Comparator<Issue> ascending = key.thenComparingInt(Issue::number);
        return switch (http.parameter("direction", "desc")) {
            case "asc" -> ascending;
            case "desc" -> ascending.reversed();
            default -> throw invalid("direction");
        };
    }

    private static Refusal invalid(String parameter) {
        return Refusal.validation("Issue", parameter, "invalid", parameter + " is invalid");
    }
}
