package dev.cogwheel.chaos;

import static java.util.stream.Collectors.groupingBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Deals the faults into rounds. In a round, those of different targets strike at the same time. */
final class Schedule {
    private Schedule() {}

    /** The count of each sort follows from the total alone, so that every seed takes about as long. */
    static List<List<Sort>> of(int faults, Dice dice) {
        Map<Sort, Integer> counts = new EnumMap<>(Sort.class);
        Stream.of(Sort.values()).forEach(sort -> counts.put(sort, 1));
        for (int dealt = counts.size(); dealt < faults; dealt++) {
            Sort behind = Collections.min(
                    counts.keySet(), Comparator.comparingDouble(sort -> (counts.get(sort) + 0.5) / sort.percent));
            counts.merge(behind, 1, Integer::sum);
        }
        List<Sort> all = new ArrayList<>();
        counts.forEach((sort, count) -> all.addAll(Collections.nCopies(count, sort)));
        dice.shuffle(all);
        // Without a lagging listing, a second create would be prevented by luck.
        all.remove(Sort.GITHUB_LISTING_LAG);
        all.addFirst(Sort.GITHUB_LISTING_LAG);

        Map<Sort.Target, List<Sort>> byTarget = all.stream().collect(groupingBy(sort -> sort.target));
        // The last round restarts nothing, since a new process would make up for whatever the old one had missed.
        int count = byTarget.get(Sort.Target.PROCESS).size() + 1;
        List<List<Sort>> rounds =
                Stream.<List<Sort>>generate(ArrayList::new).limit(count).toList();
        for (Sort.Target target : Sort.Target.values()) {
            List<Sort> sorts = byTarget.get(target);
            for (int i = 0; i < sorts.size(); i++) {
                rounds.get(i % count).add(sorts.get(i));
            }
        }
        return rounds;
    }
}
