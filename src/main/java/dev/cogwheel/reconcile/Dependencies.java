package dev.cogwheel.reconcile;

import static java.util.Objects.requireNonNull;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.ResourceRef;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Decides what {@code dependsOn} means for a resource. */
public final class Dependencies {
    private Dependencies() {}

    /** Why the resource is held, if it is. */
    static Optional<Standing> hold(
            CogwheelResource<?, ?> resource, Function<ResourceRef, Optional<CogwheelResource<?, ?>>> find) {
        Optional<String> cycle = cycle(
                resource.ref(),
                ref -> find.apply(ref).map(CogwheelResource::dependencies).orElse(List.of()));
        if (cycle.isPresent()) {
            return Optional.of(Standing.of(new Failure.Terminal("DependencyCycle", cycle.get()).checkedEachInterval()));
        }
        for (ResourceRef ref : resource.dependencies()) {
            Optional<CogwheelResource<?, ?>> dependency = find.apply(ref);
            if (dependency.isEmpty()) {
                return Optional.of(Standing.held(
                        "DependencyNotFound",
                        "spec.dependsOn names " + shortName(ref)
                                + ", which does not exist in this namespace; create it or remove the entry"));
            }
            if (!dependency.get().ready()) {
                return Optional.of(
                        Standing.held("DependencyNotReady", "waiting for " + shortName(ref) + " to be Ready"));
            }
        }
        return Optional.empty();
    }

    /** Names the shortest chain of dependencies that leads from a resource back to it. */
    public static Optional<String> cycle(ResourceRef start, Function<ResourceRef, List<ResourceRef>> dependencies) {
        Map<ResourceRef, ResourceRef> reachedFrom = new HashMap<>();
        Deque<ResourceRef> pending = new ArrayDeque<>(List.of(start));
        while (!pending.isEmpty() && !reachedFrom.containsKey(start)) {
            ResourceRef current = pending.remove();
            for (ResourceRef next : dependencies.apply(current)) {
                if (reachedFrom.putIfAbsent(next, current) == null) {
                    pending.add(next);
                }
            }
        }
        if (!reachedFrom.containsKey(start)) {
            return Optional.empty();
        }
        Deque<String> chain = new ArrayDeque<>(List.of(shortName(start)));
        ResourceRef step = start;
        do {
            step = requireNonNull(reachedFrom.get(step));
            chain.addFirst(shortName(step));
        } while (!step.equals(start));
        return Optional.of(
                "spec.dependsOn forms a cycle: " + String.join(" -> ", chain) + "; remove one of its entries");
    }

    private static String shortName(ResourceRef ref) {
        return ref.kind() + "/" + ref.name();
    }
}
