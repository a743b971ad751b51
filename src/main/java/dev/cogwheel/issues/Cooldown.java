package dev.cogwheel.issues;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.cogwheel.api.Durations;
import dev.cogwheel.api.GraphCondition;
import dev.cogwheel.api.IssueSetSpec;
import dev.cogwheel.api.IssueSetStatus.Firing;
import dev.cogwheel.reconcile.Failure;
import io.fabric8.kubernetes.api.model.IntOrString;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Keeps an item that comes and goes from opening an issue each time. It never holds back a recovery.
 *
 * @param items those that may have an issue now
 * @param firings what status must remember for the next pass
 */
record Cooldown(List<ObjectNode> items, List<Firing> firings) {
    static Duration of(IssueSetSpec spec, GraphCondition condition) {
        IntOrString given = condition.cooldown();
        if (given == null) {
            return Duration.ZERO;
        }
        Optional<Duration> length = given.getValue() instanceof Integer cycles
                ? Durations.parse(spec.interval())
                        .filter(_ -> cycles >= 0)
                        .map(interval -> interval.multipliedBy(cycles))
                : Durations.parse(given.getStrVal(), Duration.ZERO);
        return length.orElseThrow(() -> new Failure.Terminal(
                "InvalidSpec",
                "spec.itemsFrom.graph.cooldown must be a duration such as 10m, or a number of intervals"));
    }

    static Cooldown apply(List<ObjectNode> holding, List<Firing> before, Duration cooldown, Instant now) {
        if (cooldown.isZero()) {
            return new Cooldown(holding, List.of());
        }
        Map<String, Firing> earlier = new HashMap<>();
        SortedMap<String, Firing> firings = new TreeMap<>();
        for (Firing firing : before) {
            earlier.put(firing.id(), firing);
            if (Duration.between(Instant.parse(firing.at()), now).compareTo(cooldown) < 0) {
                firings.put(firing.id(), new Firing(firing.id(), firing.at(), false));
            }
        }
        List<ObjectNode> items = new ArrayList<>();
        for (ObjectNode item : holding) {
            String id = item.path("id").asText();
            Firing last = earlier.get(id);
            boolean goesOn = last != null && last.holds();
            if (goesOn || !firings.containsKey(id)) {
                items.add(item);
                firings.put(
                        id,
                        goesOn
                                ? requireNonNull(last)
                                : new Firing(
                                        id, now.truncatedTo(ChronoUnit.SECONDS).toString(), true));
            }
        }
        return new Cooldown(
                items,
                firings.values().stream()
                        .sorted(Comparator.comparing(firing -> !firing.holds()))
                        .limit(2L * IssueSetSpec.MOST_ISSUES)
                        .toList());
    }
}
