package dev.cogwheel.issues;

import static java.util.Objects.requireNonNullElse;

import dev.cogwheel.api.IssueSetSpec;
import java.util.List;

/** What a spec asks for, with its items rendered. */
record Desired(
        Ownership ownership,
        ItemKey key,
        List<WantedIssue> issues,
        boolean prune,
        boolean reopen,
        String closeMessage,
        boolean dryRun) {

    static Desired of(IssueSetSpec spec, Ownership ownership, List<WantedIssue> issues, boolean prune) {
        return new Desired(
                ownership,
                new ItemKey(spec.key()),
                issues,
                prune,
                spec.whenClosed() == IssueSetSpec.WhenClosed.REOPEN,
                requireNonNullElse(spec.closeMessage(), "").strip(),
                spec.dryRun());
    }
}
