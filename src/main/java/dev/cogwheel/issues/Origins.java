package dev.cogwheel.issues;

import dev.cogwheel.api.IssueSet;
import dev.cogwheel.api.IssueSetStatus;
import dev.cogwheel.api.IssueSetStatus.TrackedIssue;
import dev.cogwheel.api.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What status keeps of why a set's issues are open: the firings of its condition, or the commits of its owner. */
record Origins(IssueSet set, List<IssueSetStatus.Firing> firings) {
    /** An issue keeps its commit for as long as it stays open, whatever later pushes do to the set. */
    void note(IssueSetStatus status) {
        status.firings = set.getSpec().dryRun() ? set.status().firings : firings;
        String current = set.getMetadata().getAnnotations().getOrDefault(Names.COMMIT_ANNOTATION, "");
        Map<String, TrackedIssue> before = new HashMap<>();
        set.status().issues.forEach(issue -> before.put(issue.url(), issue));
        status.issues = status.issues.stream()
                .map(issue -> {
                    TrackedIssue known = before.get(issue.url());
                    boolean opened = issue.state() == IssueSetStatus.State.OPEN
                            && (known == null || known.state() != IssueSetStatus.State.OPEN);
                    String commit = opened && !current.isEmpty() ? current : known == null ? null : known.commit();
                    return new TrackedIssue(issue.key(), issue.number(), issue.url(), issue.state(), commit);
                })
                .toList();
    }
}
