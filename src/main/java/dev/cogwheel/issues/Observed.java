package dev.cogwheel.issues;

import dev.cogwheel.api.IssueSetStatus;
import dev.cogwheel.diff.Change;
import dev.cogwheel.github.Issue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What is known of the issues that may be one set's.
 *
 * @param recorded the key of each number in status
 * @param transferred the recorded issues that left the repository, by key
 * @param account the login that the credential writes as
 * @param ignored for each issue, the changes that GitHub accepted and did not make
 */
record Observed(
        SortedMap<Integer, Issue> issues,
        Map<Integer, String> recorded,
        Map<String, IssueSetStatus.TrackedIssue> transferred,
        Optional<String> account,
        Map<Integer, List<Change>> ignored) {

    /** A copy that writes can be entered in. */
    Observed copy() {
        return new Observed(
                new TreeMap<>(issues), new HashMap<>(recorded), transferred, account, new HashMap<>(ignored));
    }
}
