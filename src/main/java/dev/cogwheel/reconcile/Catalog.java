package dev.cogwheel.reconcile;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.ResourceRef;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Every watched resource of every kind, so that one can look at and wake another. */
public final class Catalog {
    private final Map<String, Watch<?>> watches = new ConcurrentHashMap<>();

    void add(String kind, Watch<?> watch) {
        watches.put(kind, watch);
    }

    Optional<CogwheelResource<?, ?>> find(ResourceRef ref) {
        return Optional.ofNullable(watches.get(ref.kind())).flatMap(watch -> watch.find(ref));
    }

    void wakeDependents(ResourceRef ref) {
        watches.values().forEach(watch -> watch.wakeDependents(ref));
    }

    @SuppressWarnings("unchecked") // A kind's name has one Java type.
    <R extends CogwheelResource<?, ?>> List<R> rivals(R resource) {
        Watch<R> watch = (Watch<R>) watches.get(resource.getKind());
        return watch == null ? List.of() : watch.rivals(resource);
    }
}
