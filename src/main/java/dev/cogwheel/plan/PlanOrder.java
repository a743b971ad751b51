package dev.cogwheel.plan;

import dev.cogwheel.api.CogwheelResource;
import dev.cogwheel.api.ResourceRef;
import dev.cogwheel.reconcile.Dependencies;
import dev.cogwheel.text.UnreadableException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Orders resources as they would be applied: dependencies first, then by wave, then as given. */
final class PlanOrder {
    private PlanOrder() {}

    static List<CogwheelResource<?, ?>> of(List<CogwheelResource<?, ?>> resources) {
        Map<ResourceRef, CogwheelResource<?, ?>> left = new LinkedHashMap<>();
        resources.forEach(resource -> left.put(resource.ref(), resource));
        List<CogwheelResource<?, ?>> ordered = new ArrayList<>();
        while (!left.isEmpty()) {
            List<CogwheelResource<?, ?>> free = left.values().stream()
                    .filter(resource -> resource.dependencies().stream().noneMatch(left::containsKey))
                    .sorted(Comparator.comparingInt(
                            resource -> resource.getSpec().wave()))
                    .toList();
            if (free.isEmpty()) {
                throw new UnreadableException(cycle(left));
            }
            ordered.addAll(free);
            free.forEach(resource -> left.remove(resource.ref()));
        }
        return ordered;
    }

    private static String cycle(Map<ResourceRef, CogwheelResource<?, ?>> stuck) {
        Function<ResourceRef, List<ResourceRef>> dependencies = ref -> Optional.ofNullable(stuck.get(ref))
                .map(CogwheelResource::dependencies)
                .orElse(List.of());
        return stuck.keySet().stream()
                .flatMap(ref -> Dependencies.cycle(ref, dependencies).stream())
                .findFirst()
                .orElseThrow();
    }
}
