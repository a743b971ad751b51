package dev.cogwheel.reconcile;

import dev.cogwheel.api.CogwheelResource;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** What the loop remembers of one resource between passes. Losing it costs a retry, never a wrong result. */
final class Memory {
    private record Refusal(Failure.Terminal failure, Instant at) {}

    private final Map<Action, Refusal> refusals = new HashMap<>();
    private final Map<String, Long> stumbles = new HashMap<>();
    private long stumbleCount;
    private int failures;
    private boolean observedOnce;
    private boolean settled = true;
    private Instant lastPass = Instant.EPOCH;
    private String lastAsk = "";

    /** What a resource's user wants handled: its spec, and a request for a pass. */
    static String ask(CogwheelResource<?, ?> resource) {
        return resource.getMetadata().getGeneration() + " " + resource.reconcileRequest();
    }

    /** Any answer since {@code askSeen} serves the ask, so that the resources of a backlog share their requests. */
    Occasion occasion(
            CogwheelResource<?, ?> resource,
            boolean arrivedWithoutStatus,
            Instant askSeen,
            Schedule schedule,
            Instant now) {
        // Status may be out of reach for a while; one request still counts as one.
        String ask = ask(resource);
        boolean unhandled = !resource.observed()
                || !Objects.equals(resource.reconcileRequest(), resource.status().lastHandledReconcileAt);
        boolean asked = unhandled && !ask.equals(lastAsk);
        lastAsk = ask;
        // Half an interval lets the resources of one source share an answer, and still gives each pass a new one.
        Instant shared = now.minus(schedule.interval().dividedBy(2));
        Instant freshSince = asked
                ? Collections.max(List.of(shared, askSeen))
                : settled ? shared : Collections.max(List.of(shared, lastPass));
        return new Occasion(
                asked,
                arrivedWithoutStatus && !observedOnce,
                freshSince,
                asked ? freshSince : now.minus(schedule.slowly()));
    }

    void observed() {
        observedOnce = true;
    }

    /** Notes the end of a pass, and returns how many in a row met a transient failure. */
    int ended(Standing standing, Instant now) {
        failures = switch (standing.failure()) {
            case Failure.Transient _ -> failures + 1;
            case Failure.Wait _ -> failures;
            case null, default -> 0;
        };
        if (standing.phase() == Standing.Phase.READY) {
            stumbles.clear();
        }
        settled = standing.phase() != Standing.Phase.WAITING && standing.phase() != Standing.Phase.WORKING;
        lastPass = now;
        return failures;
    }

    void stumbled(Action action) {
        stumbles.put(action.name(), ++stumbleCount);
    }

    /** Orders actions by their last transient failure; 0 for one that had none. */
    long lastStumble(Action action) {
        return stumbles.getOrDefault(action.name(), 0L);
    }

    void refused(Action action, Failure.Terminal failure, Instant now) {
        refusals.put(action, new Refusal(failure, now));
    }

    /** The refusals of these actions that still stand. Older ones are forgotten, so that they are tried again. */
    <A extends Action> Map<A, Failure> standingRefusals(List<A> actions, Occasion occasion) {
        refusals.values().removeIf(refusal -> refusal.at().isBefore(occasion.refusedSince()));
        Map<A, Failure> standing = new LinkedHashMap<>();
        for (A action : actions) {
            Refusal refusal = refusals.get(action);
            if (refusal != null) {
                standing.put(action, refusal.failure());
            }
        }
        return standing;
    }
}
