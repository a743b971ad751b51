package dev.cogwheel.reconcile;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.api.Condition;
import dev.cogwheel.api.Names;
import dev.cogwheel.api.PlanSummary;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.javaoperatorsdk.operator.api.reconciler.Context;
import io.javaoperatorsdk.operator.api.reconciler.DeleteControl;
import io.javaoperatorsdk.operator.api.reconciler.EventSourceContext;
import io.javaoperatorsdk.operator.api.reconciler.Reconciler;
import io.javaoperatorsdk.operator.api.reconciler.UpdateControl;
import io.javaoperatorsdk.operator.processing.event.source.EventSource;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs one kind: observe, plan, apply, report. */
final class Loop<R extends CogwheelResource<?, S>, S extends CommonStatus> implements Reconciler<R> {
    private static final Logger LOG = LoggerFactory.getLogger(Loop.class);

    /** After this, errors no longer hold up a deletion. */
    private static final Duration DELETION_PATIENCE = Duration.ofHours(1);

    private static final Duration LEASE_IN_DOUBT = Duration.ofSeconds(1);

    private record Outcome(Standing standing, @Nullable PlanSummary plan) {}

    private final Kind<R, S> kind;
    private final Catalog catalog;
    private final Surroundings surroundings;
    private final Lifecycle lifecycle;
    private final Mandate mandate;
    private final Map<String, Memory> memories = new ConcurrentHashMap<>();
    private @Nullable Watch<R> watch;

    Loop(Kind<R, S> kind, Catalog catalog, Surroundings surroundings, Lifecycle lifecycle, Mandate mandate) {
        this.kind = kind;
        this.catalog = catalog;
        this.surroundings = surroundings;
        this.lifecycle = lifecycle;
        this.mandate = mandate;
    }

    /** Whether an update is more than the loop's own writing. */
    static boolean needsPass(CogwheelResource<?, ?> now, CogwheelResource<?, ?> before) {
        return !asks(now).equals(asks(before)) || (before.observed() && !now.observed());
    }

    private static List<@Nullable Object> asks(CogwheelResource<?, ?> resource) {
        ObjectMeta meta = resource.getMetadata();
        return Arrays.asList(
                meta.getUid(),
                meta.getGeneration(),
                meta.getDeletionTimestamp(),
                meta.getLabels(),
                meta.getAnnotations().entrySet().stream()
                        .filter(annotation -> annotation.getKey().contains(Names.GROUP + "/"))
                        .collect(toSet()),
                resource.hasFinalizer(Names.FINALIZER));
    }

    @Override
    public List<EventSource<?, R>> prepareEventSources(EventSourceContext<R> context) {
        watch = new Watch<>(context.getPrimaryCache(), kind::claim, catalog, this::changed);
        catalog.add(HasMetadata.getKind(kind.type()), watch);
        return List.of(watch);
    }

    /** The resources that this operator answers for. */
    Stream<R> resources() {
        return requireNonNull(watch).all().filter(mandate::includes);
    }

    @Override
    public UpdateControl<R> reconcile(R queued, Context<R> context) {
        if (!mandate.awaitStart()) {
            return UpdateControl.<R>noUpdate().rescheduleAfter(LEASE_IN_DOUBT);
        }
        // The resource was read when it joined the queue, which may be long ago.
        R resource = requireNonNull(watch).find(queued.ref()).orElse(null);
        if (resource == null || !mandate.includes(resource)) {
            return UpdateControl.noUpdate();
        }
        if (resource.isMarkedForDeletion()
                || (kind instanceof Kind.WithCleanup && !resource.hasFinalizer(Names.FINALIZER))) {
            return UpdateControl.<R>noUpdate().rescheduleAfter(Duration.ZERO);
        }
        StatusWriter<R, S> writer = new StatusWriter<>(resource, context);
        Lifecycle.Of events = lifecycle.of(resource);
        Optional<Standing> held = held(resource);
        held.ifPresent(_ -> kind.release(resource.ref()));
        Outcome outcome;
        if (held.isPresent() && !(resource.getSpec().suspend() && kind.actsOnSuspension())) {
            outcome = new Outcome(held.get(), null);
        } else {
            outcome = run(
                    resource, writer, events, occasion -> Optional.of(kind.observe(resource, occasion, surroundings)));
            if (held.isPresent() && outcome.standing().phase() == Standing.Phase.READY) {
                outcome = new Outcome(held.get(), null);
            }
        }
        Duration delay = report(resource, writer, events, outcome);
        releaseIfGone(resource);
        return UpdateControl.<R>noUpdate().rescheduleAfter(delay);
    }

    DeleteControl cleanup(R resource, Context<R> context) {
        if (!mandate.awaitStart()) {
            return DeleteControl.noFinalizerRemoval().rescheduleAfter(LEASE_IN_DOUBT);
        }
        if (!mandate.includes(resource)) {
            return DeleteControl.noFinalizerRemoval();
        }
        if (resource.getSpec().suspend() || resource.getSpec().dryRun()) {
            lifecycle.of(resource).warn("CleanupSkipped", "deleted without cleaning up: it was suspended or a dry run");
            return DeleteControl.defaultDelete();
        }
        StatusWriter<R, S> writer = new StatusWriter<>(resource, context);
        Lifecycle.Of events = lifecycle.of(resource);
        Outcome outcome = run(
                resource,
                writer,
                events,
                occasion -> ((Kind.WithCleanup<R, S>) kind).observeDeletion(resource, occasion, surroundings));
        Standing standing = outcome.standing();
        boolean overdue = Instant.parse(resource.getMetadata().getDeletionTimestamp())
                .plus(DELETION_PATIENCE)
                .isBefore(Instant.now());
        if (standing.phase() == Standing.Phase.STALLED || (standing.error() && overdue)) {
            events.warn("CleanupSkipped", "deleted without cleaning up: " + standing.shownMessage());
        } else if (standing.phase() != Standing.Phase.READY) {
            return DeleteControl.noFinalizerRemoval().rescheduleAfter(report(resource, writer, events, outcome));
        }
        return DeleteControl.defaultDelete();
    }

    /** No pass comes for a resource that is deleted or has left the shard, so its end is noticed here. */
    private void changed(R resource) {
        if (!stillHere(resource)) {
            Thread.startVirtualThread(() -> releaseIfGone(resource));
        }
    }

    private void releaseIfGone(R resource) {
        if (!stillHere(resource) && memories.remove(resource.getMetadata().getUid()) != null) {
            kind.release(resource.ref());
            // A namesake may have come meanwhile, and have lost its work to this release.
            catalog.wake(resource.ref());
        }
    }

    private boolean stillHere(R resource) {
        return requireNonNull(watch)
                .find(resource.ref())
                .filter(live -> live.getMetadata()
                                .getUid()
                                .equals(resource.getMetadata().getUid())
                        && mandate.includes(live))
                .filter(live -> !live.isMarkedForDeletion() || live.hasFinalizer(Names.FINALIZER))
                .isPresent();
    }

    private Optional<Standing> held(R resource) {
        return resource.getSpec().suspend()
                ? Optional.of(Standing.paused("Suspended", "spec.suspend is true"))
                : Dependencies.hold(resource, catalog::find);
    }

    private Outcome run(
            R resource,
            StatusWriter<R, S> writer,
            Lifecycle.Of events,
            Function<Occasion, Optional<Pass<S, ?>>> observe) {
        Memory memory = memory(resource);
        Occasion occasion = memory.occasion(
                resource,
                requireNonNull(watch).arrivedWithoutStatus(resource),
                watch.askSeen(resource),
                Schedule.of(resource.getSpec()),
                Instant.now());
        events.planStarted();
        try {
            Optional<Pass<S, ?>> pass = observe.apply(occasion);
            if (pass.isEmpty()) {
                return new Outcome(Standing.ready("nothing to do"), null);
            }
            memory.observed();
            pass.get().notices().forEach(notice -> events.warn(notice.reason(), notice.message()));
            Execution<S, ?> execution = new Execution<>(pass.get(), writer, events, memory, occasion);
            events.planCompleted(execution.plan());
            if (resource.ready() && pass.get().drifted()) {
                events.drifted(execution.plan());
            }
            boolean dryRun = resource.getSpec().dryRun();
            if (!dryRun) {
                execution.apply(mandate::holds);
            }
            return new Outcome(execution.conclude(dryRun), execution.remaining());
        } catch (RuntimeException e) {
            return new Outcome(Standing.of(Failure.of(e)), null);
        }
    }

    /** Writes status, and returns the delay until the next pass. */
    private Duration report(R resource, StatusWriter<R, S> writer, Lifecycle.Of events, Outcome outcome) {
        Standing standing = outcome.standing();
        if (standing.error()) {
            boolean news = resource.status()
                    .condition(Condition.READY)
                    .filter(ready -> ready.message().equals(standing.shownMessage()))
                    .isEmpty();
            events.failed(standing, news);
        }
        Standing reached = standing;
        try {
            writer.finish(standing, outcome.plan());
        } catch (KubernetesClientException e) {
            reached = Standing.of(Failure.of(e));
            LOG.warn("status was not written: {}", reached.message());
        }
        // The SDK holds back the events around our own write, a user's edit among them, so they are replayed here.
        if (!writer.stored()
                .getMetadata()
                .getResourceVersion()
                .equals(resource.getMetadata().getResourceVersion())) {
            requireNonNull(watch).onResourceUpdated(writer.stored(), resource);
        }
        Instant now = Instant.now();
        int failures = memory(resource).ended(reached, now);
        events.passEnded(reached);
        return needsPass(writer.stored(), resource)
                ? Duration.ZERO
                : Schedule.of(resource.getSpec())
                        .after(reached, failures, ThreadLocalRandom.current().nextDouble(), now);
    }

    private Memory memory(R resource) {
        return memories.computeIfAbsent(resource.getMetadata().getUid(), _ -> new Memory());
    }
}
