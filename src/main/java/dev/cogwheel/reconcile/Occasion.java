package dev.cogwheel.reconcile;

import java.time.Instant;

/**
 * Why a pass runs, which says how old an observation may be. Resources that share a source can share its answers.
 *
 * @param asked the spec changed, or somebody asked for this pass
 * @param statusLost an earlier process handled the resource, but its status is gone
 * @param freshSince an answer asked for before this is too old
 * @param refusedSince a refusal since this still stands, and the outside is not asked again
 */
public record Occasion(boolean asked, boolean statusLost, Instant freshSince, Instant refusedSince) {
    public static Occasion askedAt(Instant now) {
        return new Occasion(true, false, now, now);
    }
}
