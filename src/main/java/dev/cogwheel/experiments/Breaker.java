package dev.cogwheel.experiments;

import dev.cogwheel.experiments.report.Trial;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;

/** Notices that errors are no longer those of single trials. */
final class Breaker {
    private static final int TASKS = 4;

    /** A trial gives up within a minute, or at its timeout, so an outage trips this within two. */
    private static final Duration QUIET = Duration.ofSeconds(45);

    private final Set<String> failingTasks = new HashSet<>();
    private Instant lastVerdict;
    private int errors;
    private boolean answered;

    Breaker(Instant start) {
        this.lastVerdict = start;
    }

    boolean trips(Chore.Done done, Instant now) {
        if (done.trial().verdict() != Trial.Verdict.ERRORED) {
            failingTasks.clear();
            errors = 0;
            answered = true;
            lastVerdict = now;
            return false;
        }
        failingTasks.add(done.trial().task());
        errors++;
        // One request that hangs is no outage, unless nothing has been answered at all.
        return done.fatal()
                || failingTasks.size() >= TASKS
                || ((errors > 1 || !answered) && now.isAfter(lastVerdict.plus(QUIET)));
    }
}
