package dev.cogwheel.paths;

import dev.cogwheel.api.Condition;
import dev.cogwheel.api.PathReconciler;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.queue.Enqueue;
import dev.cogwheel.queue.KeyState;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.store.Sites;
import java.util.Comparator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Takes keys from outside into the queues. A new leader needs a pass, and an answer from GitHub, to open each queue.
 * Until then its reconciler must not look absent, or a producer would drop the key or be told that all have it.
 *
 * @param reconcilers those that this operator answers for
 */
record Intake(Supplier<Stream<PathReconciler>> reconcilers, Sites<Worksite> sites) implements Queues {
    private static final Set<String> STALLS_THAT_KEEP_WORKING = Set.of("DeadLetters", "IssueSetStalled");

    @Override
    public List<ResourceRef> covering(String key) {
        return reconcilers
                .get()
                .filter(reconciler -> open(reconciler.ref())
                        .map(site -> covers(site, key))
                        .orElseGet(() -> meantToWork(reconciler) && watchedBranchOf(reconciler, key)))
                .map(PathReconciler::ref)
                .sorted(Comparator.comparing(ResourceRef::toString))
                .toList();
    }

    private static boolean covers(Worksite site, String key) {
        return site.setup()
                .filter(setup -> setup.source().keys().path(key).isPresent())
                .flatMap(setup -> setup.resolve(key, site.state))
                .filter(own -> !Keys.isForeign(own))
                .isPresent();
    }

    /** Patterns alone cannot rule a key out, since it may be a folder that only the stored tree knows. */
    private static boolean watchedBranchOf(PathReconciler reconciler, String key) {
        String branch = reconciler.status().branch;
        return branch != null
                && new Keys(reconciler.getSpec().github().repository(), branch)
                        .path(key)
                        .isPresent();
    }

    private static boolean meantToWork(PathReconciler reconciler) {
        String reason = reconciler
                .status()
                .condition(Condition.READY)
                .map(Condition::reason)
                .orElse("");
        boolean stalled = reconciler
                .status()
                .condition(Condition.STALLED)
                .filter(Condition::holds)
                .isPresent();
        boolean held = reason.startsWith("Dependency") || (stalled && !STALLS_THAT_KEEP_WORKING.contains(reason));
        return !reconciler.getSpec().suspend()
                && !reconciler.getSpec().dryRun()
                && !reconciler.isMarkedForDeletion()
                && !(held && reconciler.observed());
    }

    @Override
    public void enqueue(ResourceRef reconciler, Enqueue request) {
        Worksite site = atWork(reconciler);
        String key = site.setup()
                .orElseThrow()
                .resolve(request.key(), site.state)
                .orElseThrow(() -> new IllegalArgumentException("the key is no path that " + reconciler + " matches"));
        site.enqueue(List.of(new Enqueue(key, request.priority(), request.delay(), request.floor())));
    }

    @Override
    public Optional<KeyState> state(ResourceRef reconciler, String key) {
        Worksite site = atWork(reconciler);
        return site.setup()
                .orElseThrow()
                .resolve(key, site.state)
                .flatMap(site.queue::state)
                .map(found -> new KeyState(
                        key,
                        found.phase(),
                        found.priority(),
                        found.attempts(),
                        found.queuedAt(),
                        found.notBefore(),
                        found.lastError()));
    }

    @Override
    public boolean pushed(ResourceRef reconciler) {
        Optional<Worksite> site = sites.find(reconciler);
        site.ifPresent(Worksite::pushed);
        return site.isPresent();
    }

    private Optional<Worksite> open(ResourceRef reconciler) {
        return sites.find(reconciler).filter(site -> site.setup().isPresent());
    }

    private Worksite atWork(ResourceRef ref) {
        return open(ref)
                .orElseThrow(() ->
                        reconcilers.get().anyMatch(other -> other.ref().equals(ref) && meantToWork(other))
                                ? new Failure.Transient(
                                        "QueueNotOpen",
                                        ref + " has yet to open its queue; try again, or see its status")
                                : new NoSuchElementException());
    }
}
