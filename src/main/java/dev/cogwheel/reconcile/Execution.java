package dev.cogwheel.reconcile;

import static java.util.Objects.requireNonNull;

import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.api.PlanSummary;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Carries out one plan, and says where that leaves the resource. */
final class Execution<S extends CommonStatus, A extends Action> {
    /** A long plan stops this often, to show its progress and to notice a changed spec. */
    private static final Duration SLICE = Duration.ofSeconds(5);

    private final Pass<S, A> pass;
    private final StatusWriter<?, S> writer;
    private final Lifecycle.Of lifecycle;
    private final Memory memory;
    private final Plan<A> plan;
    private final Map<A, Failure> failures;
    private final Set<A> done = Collections.newSetFromMap(new IdentityHashMap<>());
    private @Nullable Failure interruption;

    Execution(Pass<S, A> pass, StatusWriter<?, S> writer, Lifecycle.Of lifecycle, Memory memory, Occasion occasion) {
        this.pass = pass;
        this.writer = writer;
        this.lifecycle = lifecycle;
        this.memory = memory;
        this.plan = pass.plan();
        this.failures = memory.standingRefusals(plan.work(), occasion);
    }

    Plan<A> plan() {
        return plan;
    }

    void apply(BooleanSupplier leading) {
        List<A> work = plan.work().stream()
                .filter(action -> !failures.containsKey(action))
                // What failed most recently goes last, so that it cannot use up every slice.
                .sorted(Comparator.comparingLong(memory::lastStumble))
                .toList();
        if (pass.prepare(work, writer.status())) {
            writer.checkpoint(Standing.working(plan.counts()), remaining());
        }
        if (work.isEmpty()) {
            return;
        }
        lifecycle.applyStarted(work.size());
        Instant deadline = Instant.now().plus(SLICE);
        for (A action : work) {
            if (interruption != null || Instant.now().isAfter(deadline) || !leading.getAsBoolean()) {
                break;
            }
            attempt(action);
        }
        lifecycle.applyCompleted(done.size(), failures.size());
    }

    private void attempt(A action) {
        try {
            switch (pass.apply(action)) {
                case Pass.Applied.Done(String description) -> {
                    done.add(action);
                    lifecycle.applied(action, description);
                }
                case Pass.Applied.Outdated _ -> lifecycle.notApplied(action, "skipped");
                case Pass.Applied.Failed(Failure failure) -> {
                    // The other items still need their look at every interval; the memory keeps this one from being
                    // sent.
                    if (failure instanceof Failure.Terminal terminal) {
                        memory.refused(action, terminal.checkedEachInterval(), Instant.now());
                    } else if (failure instanceof Failure.Transient) {
                        memory.stumbled(action);
                    }
                    failures.put(
                            action,
                            failure instanceof Failure.Terminal terminal ? terminal.checkedEachInterval() : failure);
                    lifecycle.notApplied(action, failure instanceof Failure.Wait ? "skipped" : "failed");
                }
            }
        } catch (RuntimeException e) {
            interruption = Failure.of(e);
            lifecycle.notApplied(action, interruption instanceof Failure.Wait ? "skipped" : "failed");
        }
    }

    PlanSummary remaining() {
        return left().summary(failures);
    }

    /** Lets the kind fill its status fields, and judges the whole. */
    Standing conclude(boolean dryRun) {
        Pass.Verdict verdict = pass.report(writer.status());
        Plan<A> left = left();
        if (interruption != null) {
            return Standing.of(interruption);
        }
        if (dryRun && !left.work().isEmpty()) {
            return Standing.paused("DryRun", "dry run: " + left.counts());
        }
        boolean onlyStumbled =
                done.isEmpty() && failures.values().stream().anyMatch(Failure.Transient.class::isInstance);
        if (!onlyStumbled && left.work().stream().anyMatch(action -> !failures.containsKey(action))) {
            return Standing.working(left.counts());
        }
        if (!failures.isEmpty()) {
            return worstFailure(left);
        }
        return switch (verdict) {
            case Pass.Verdict.Fine(String message) -> Standing.ready(message);
            case Pass.Verdict.Busy(String message) -> Standing.busy(message);
            case Pass.Verdict.Troubled(Failure failure) -> Standing.of(failure);
        };
    }

    /** A failure that may pass comes first, so that the resource stalls only when nothing else can be done. */
    private Standing worstFailure(Plan<A> left) {
        A action = left.work().stream()
                .filter(failures::containsKey)
                .min(Comparator.comparing((A failed) -> failures.get(failed) instanceof Failure.Terminal)
                        .thenComparing(failed -> failures.get(failed) instanceof Failure.Wait))
                .orElseThrow();
        Failure failure = requireNonNull(failures.get(action));
        String others = failures.size() > 1 ? " (and " + (failures.size() - 1) + " more; see status.plan)" : "";
        return Standing.of(failure).saying(action.name() + ": " + failure.getMessage() + others);
    }

    private Plan<A> left() {
        return new Plan<>(
                plan.actions().stream().filter(action -> !done.contains(action)).toList());
    }
}
