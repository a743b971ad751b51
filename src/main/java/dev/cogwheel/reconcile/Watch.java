package dev.cogwheel.reconcile;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.CommonStatus;
import dev.cogwheel.api.Condition;
import dev.cogwheel.api.Names;
import dev.cogwheel.api.ResourceRef;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.javaoperatorsdk.operator.processing.event.Event;
import io.javaoperatorsdk.operator.processing.event.ResourceID;
import io.javaoperatorsdk.operator.processing.event.source.AbstractEventSource;
import io.javaoperatorsdk.operator.processing.event.source.IndexerResourceCache;
import io.javaoperatorsdk.operator.processing.event.source.ResourceEventAware;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** One kind's informer cache, with the indexes and wake-ups that tie its resources to others. */
final class Watch<R extends CogwheelResource<?, ?>> extends AbstractEventSource<Void, R>
        implements ResourceEventAware<R> {
    private static final String BY_DEPENDENCY = "dependency";
    private static final String BY_OWNER = "owner";
    private static final String BY_CLAIM = "claim";

    /** What was true when this process first saw a resource. */
    private record Arrival(long order, boolean handledBefore, boolean statusLost) {}

    private record Ask(String what, Instant seen) {}

    private final IndexerResourceCache<R> cache;
    private final Function<R, Optional<String>> claim;
    private final Catalog catalog;
    private final Consumer<R> changed;
    private final Map<String, Arrival> arrivals = new ConcurrentHashMap<>();
    private final Map<String, Ask> asks = new ConcurrentHashMap<>();
    private final AtomicLong arrived = new AtomicLong();

    Watch(IndexerResourceCache<R> cache, Function<R, Optional<String>> claim, Catalog catalog, Consumer<R> changed) {
        super(Void.class, "catalog");
        this.cache = cache;
        this.claim = claim;
        this.catalog = catalog;
        this.changed = changed;
        cache.addIndexer(
                BY_DEPENDENCY,
                resource -> Stream.concat(
                                resource.dependencies().stream().map(ResourceRef::toString),
                                Stream.of(resource.ref().namespace())
                                        .filter(_ -> resource.getSpec().readsNamespace()))
                        .toList());
        cache.addIndexer(
                BY_OWNER,
                resource -> resource.getMetadata().getOwnerReferences().stream()
                        .map(OwnerReference::getUid)
                        .toList());
        cache.addIndexer(BY_CLAIM, resource -> claim.apply(resource).stream().toList());
    }

    Optional<R> find(ResourceRef ref) {
        return cache.get(new ResourceID(ref.name(), ref.namespace()));
    }

    Stream<R> all() {
        return cache.list();
    }

    /** With the loop's own last writes, which only a lookup by name has. */
    Stream<R> in(String namespace) {
        return all().filter(resource -> resource.ref().namespace().equals(namespace))
                .flatMap(resource -> find(resource.ref()).stream());
    }

    void wakeDependents(ResourceRef ref) {
        if (isRunning()) {
            cache.byIndex(BY_DEPENDENCY, ref.toString()).forEach(other -> wake(other.ref()));
        }
    }

    /** Wakes those whose plan depends on all of a namespace. */
    void wakeReaders(String namespace) {
        if (isRunning()) {
            cache.byIndex(BY_DEPENDENCY, namespace).forEach(other -> wake(other.ref()));
        }
    }

    List<R> ownedBy(HasMetadata owner) {
        // An index lacks the loop's own last write, which a lookup by name has.
        return cache.byIndex(BY_OWNER, owner.getMetadata().getUid()).stream()
                .filter(child ->
                        child.ref().namespace().equals(owner.getMetadata().getNamespace()))
                .flatMap(child -> find(child.ref()).stream())
                .toList();
    }

    void wake(ResourceRef ref) {
        if (isRunning()) {
            getEventHandler().handleEvent(new Event(new ResourceID(ref.name(), ref.namespace())));
        }
    }

    private void wakeOwner(R resource) {
        resource.getMetadata()
                .getOwnerReferences()
                .forEach(owner -> catalog.wake(
                        new ResourceRef(owner.getKind(), resource.ref().namespace(), owner.getName())));
    }

    List<R> rivals(R resource) {
        // Creation times are whole seconds. Within one, the watch's order decides, but a list after a restart comes
        // by name: there the resource that was at work keeps its place.
        Comparator<R> age = Comparator.comparing(
                        (R other) -> other.getMetadata().getCreationTimestamp())
                .thenComparing(other -> !arrival(other).handledBefore())
                .thenComparingLong(other -> arrival(other).order());
        return claimants(resource)
                .filter(other -> age.compare(other, resource) < 0)
                .sorted(age)
                .toList();
    }

    boolean arrivedWithoutStatus(R resource) {
        return arrival(resource).statusLost();
    }

    /** Since when this process has known of the resource's present spec and request. */
    Instant askSeen(R resource) {
        Ask ask = asks.get(resource.getMetadata().getUid());
        return ask != null && ask.what().equals(Memory.ask(resource)) ? ask.seen() : Instant.now();
    }

    private void noteAsk(R resource) {
        asks.put(resource.getMetadata().getUid(), new Ask(Memory.ask(resource), Instant.now()));
    }

    @Override
    public void onResourceCreated(R resource) {
        noteAsk(resource);
        boolean unobserved = resource.status().observedGeneration == CommonStatus.NEVER_OBSERVED;
        boolean atWork = resource.status().plan != null;
        arrivals.put(
                resource.getMetadata().getUid(),
                new Arrival(arrived.incrementAndGet(), atWork, unobserved && resource.hasFinalizer(Names.FINALIZER)));
        catalog.wakeDependents(resource.ref());
    }

    @Override
    public void onResourceUpdated(R resource, R before) {
        if (!resource.getMetadata().getUid().equals(before.getMetadata().getUid())) {
            // A watch that was down sees a deletion and a creation as one update.
            onResourceDeleted(before);
            onResourceCreated(resource);
            return;
        }
        if (!Memory.ask(resource).equals(Memory.ask(before))) {
            noteAsk(resource);
        }
        changed.accept(resource);
        wakeOwner(resource);
        if (resource.status().troubled() != before.status().troubled()) {
            catalog.wakeReaders(resource.ref().namespace());
        }
        if (!standing(resource).equals(standing(before))) {
            catalog.wakeDependents(resource.ref());
        }
        if (!resource.getMetadata().getGeneration().equals(before.getMetadata().getGeneration())) {
            Stream.concat(claimants(before), claimants(resource)).forEach(other -> wake(other.ref()));
        }
    }

    @Override
    public void onResourceDeleted(R resource) {
        arrivals.remove(resource.getMetadata().getUid());
        asks.remove(resource.getMetadata().getUid());
        changed.accept(resource);
        wakeOwner(resource);
        catalog.wakeDependents(resource.ref());
        catalog.wakeReaders(resource.ref().namespace());
        claimants(resource).forEach(other -> wake(other.ref()));
    }

    /** What a dependent's own status is made from. */
    private List<Object> standing(R resource) {
        return List.of(
                resource.ready(),
                resource.dependencies(),
                resource.status().condition(Condition.READY).map(Condition::reason));
    }

    private Stream<R> claimants(R resource) {
        return claim.apply(resource).stream()
                .flatMap(name -> cache.byIndex(BY_CLAIM, name).stream())
                .filter(other -> !other.ref().equals(resource.ref()));
    }

    /** Events trail the cache, in order, so a resource whose event has yet to come is the youngest. */
    private Arrival arrival(R resource) {
        return arrivals.getOrDefault(
                resource.getMetadata().getUid(), new Arrival(Long.MAX_VALUE, resource.status().plan != null, false));
    }

    @Override
    public Set<Void> getSecondaryResources(R primary) {
        return Set.of();
    }
}
