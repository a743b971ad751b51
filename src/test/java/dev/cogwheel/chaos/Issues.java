package dev.cogwheel.chaos;

import static java.util.Objects.requireNonNullElse;

import dev.cogwheel.testing.github.FakeRepository;
import dev.cogwheel.testing.github.IssueView;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Compares GitHub's issues with those that are wanted. Each template names its subject in the body. */
record Issues(FakeRepository repository, Items items, Files files) {
    private static final Pattern SUBJECT = Pattern.compile("Subject: ([^.]+)\\.");

    static String subject(IssueView issue) {
        Matcher subject = SUBJECT.matcher(String.valueOf(issue.body()));
        return subject.find() ? subject.group(1) : "no subject";
    }

    List<Check> checks() {
        List<IssueView> issues = repository.issues();
        return List.of(exactlyTheWanted(issues), noneTwice(issues));
    }

    private Check exactlyTheWanted(List<IssueView> issues) {
        Map<String, String> missing = new TreeMap<>(items.wanted());
        missing.putAll(files.wanted());
        String unit = "issues, " + missing.size() + " wanted";
        List<String> violations = new ArrayList<>();
        for (IssueView issue : issues.stream().filter(IssueView::open).toList()) {
            String title = missing.remove(subject(issue));
            if (!issue.title().equals(title)) {
                violations.add("#%d for %s is open as \"%s\"; wanted: %s"
                        .formatted(issue.number(), subject(issue), issue.title(), requireNonNullElse(title, "closed")));
            }
        }
        missing.keySet().forEach(subject -> violations.add(subject + " has no open issue"));
        return Check.inTheEnd("exactly the wanted issues are open", issues.size(), unit, violations);
    }

    /** Nobody deletes an issue, and one that is wanted again must reopen, so the closed ones count too. */
    private static Check noneTwice(List<IssueView> issues) {
        Map<String, List<Integer>> numbers = new TreeMap<>();
        issues.forEach(issue ->
                numbers.computeIfAbsent(subject(issue), _ -> new ArrayList<>()).add(issue.number()));
        return Check.always(
                "no issue was ever duplicated",
                issues.size(),
                "issues",
                numbers.entrySet().stream()
                        .filter(subject -> subject.getValue().size() > 1)
                        .map(subject -> subject.getKey() + " has the issues " + subject.getValue())
                        .toList());
    }
}
