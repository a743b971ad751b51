package dev.cogwheel.reconcile;

import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.api.CommonStatus.Health;
import dev.cogwheel.api.CommonStatus.Operation;
import dev.cogwheel.api.CommonStatus.Sync;
import dev.cogwheel.api.Condition;
import dev.cogwheel.api.PlanSummary;
import dev.cogwheel.text.Text;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a resource stands after a pass. It alone decides the conditions, so that they cannot disagree. */
record Standing(
        Phase phase,
        Health health,
        String reason,
        String message,
        @Nullable Failure failure) {
    private static final int MESSAGE_LENGTH = 1024;

    enum Phase {
        READY,
        WORKING,
        BUSY,
        WAITING,
        STALLED,
        PAUSED
    }

    static Standing ready(String message) {
        return new Standing(Phase.READY, Health.HEALTHY, "Synced", message, null);
    }

    static Standing working(String message) {
        return new Standing(Phase.WORKING, Health.PROGRESSING, "Progressing", message, null);
    }

    static Standing busy(String message) {
        return new Standing(Phase.BUSY, Health.PROGRESSING, "Progressing", message, null);
    }

    static Standing held(String reason, String message) {
        return new Standing(Phase.WAITING, Health.PROGRESSING, reason, message, null);
    }

    static Standing paused(String reason, String message) {
        return new Standing(Phase.PAUSED, Health.SUSPENDED, reason, message, null);
    }

    static Standing of(Failure failure) {
        Phase phase = failure instanceof Failure.Terminal ? Phase.STALLED : Phase.WAITING;
        Health trouble = failure.reason().endsWith("NotFound") ? Health.MISSING : Health.DEGRADED;
        return new Standing(
                phase,
                failure instanceof Failure.Wait ? Health.PROGRESSING : trouble,
                failure.reason(),
                failure.getMessage(),
                failure);
    }

    Standing saying(String newMessage) {
        return new Standing(phase, health, reason, newMessage, failure);
    }

    /** Whether a person should hear of it. */
    boolean error() {
        return failure != null && !(failure instanceof Failure.Wait);
    }

    String shownMessage() {
        return Text.cut(Text.oneLine(message), MESSAGE_LENGTH);
    }

    /** Fills the shared fields. Without a plan, nothing is known of sync. */
    void describe(CommonStatus status, @Nullable PlanSummary plan, long generation, Instant now) {
        if (!error()) {
            status.failureEnding(now).ifPresent(ended -> status.lastFailure = ended);
        }
        List<Condition> conditions = new ArrayList<>();
        conditions.add(condition(status, Condition.READY, phase == Phase.READY, generation, now));
        if (phase == Phase.STALLED) {
            conditions.add(condition(status, Condition.STALLED, true, generation, now));
        } else if (phase != Phase.READY && phase != Phase.PAUSED) {
            conditions.add(condition(status, Condition.RECONCILING, true, generation, now));
        }
        status.conditions = conditions;
        status.observedGeneration = generation;
        status.health = health;
        status.plan = plan;
        status.sync = plan == null ? Sync.UNKNOWN : phase == Phase.READY ? Sync.SYNCED : Sync.OUT_OF_SYNC;
        status.operation = switch (phase) {
            case WORKING, BUSY -> Operation.SYNCING;
            case WAITING -> Operation.WAITING;
            case READY, STALLED, PAUSED -> Operation.IDLE;
        };
    }

    private Condition condition(CommonStatus before, String type, boolean holds, long generation, Instant now) {
        String since = before.condition(type)
                .filter(old -> old.holds() == holds)
                .map(Condition::lastTransitionTime)
                .orElseGet(() -> now.truncatedTo(ChronoUnit.SECONDS).toString());
        return new Condition(type, holds ? "True" : "False", reason, shownMessage(), since, generation);
    }
}
