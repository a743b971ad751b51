package dev.cogwheel.reconcile;

import static java.util.Objects.requireNonNull;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.ResourceRef;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Every watched resource of every kind, so that one can look at and wake another. */
public final class Catalog {
    private final Map<String, Watch<?>> watches = new ConcurrentHashMap<>();

    void add(String kind, Watch<?> watch) {
        watches.put(kind, watch);
    }

    Optional<CogwheelResource<?, ?>> find(ResourceRef ref) {
        return Optional.ofNullable(watches.get(ref.kind())).flatMap(watch -> watch.find(ref));
    }

    void wake(ResourceRef ref) {
        Optional.ofNullable(watches.get(ref.kind())).ifPresent(watch -> watch.wake(ref));
    }

    <C extends CogwheelResource<?, ?>> List<C> ownedBy(HasMetadata owner, Class<C> type) {
        return requireNonNull(watches.get(HasMetadata.getKind(type))).ownedBy(owner).stream()
                .map(type::cast)
                .toList();
    }

    <C extends CogwheelResource<?, ?>> List<C> list(Class<C> type, String namespace) {
        return Stream.ofNullable(watches.get(HasMetadata.getKind(type)))
                .flatMap(watch -> watch.in(namespace))
                .map(type::cast)
                .toList();
    }

    void wakeReaders(String namespace) {
        watches.values().forEach(watch -> watch.wakeReaders(namespace));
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
