package dev.cogwheel.experiments;

import static java.util.Objects.requireNonNull;

import dev.cogwheel.api.ExperimentStatus;
import dev.cogwheel.experiments.report.Report;
import dev.cogwheel.experiments.report.Trial;
import dev.cogwheel.experiments.scoring.Interval;
import dev.cogwheel.experiments.scoring.Regressions;
import dev.cogwheel.experiments.scoring.Regressions.Pair;
import dev.cogwheel.experiments.scoring.Tally;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What one run's trials say, beside the baseline's.
 *
 * @param retries for each suspected cell, by variant and task, how many retries it should have in all
 * @param unpaired there is a baseline, and it has none of these variants
 */
record Assessment(
        List<ExperimentStatus.Variant> variants,
        Map<List<String>, Integer> retries,
        List<Report.Regression> regressions,
        boolean unpaired) {
    private record Comparison(String variant, String against, List<Pair> pairs) {}

    /** The baseline's trials are empty where there is none, or where it is this run. */
    static Assessment of(
            List<Trial> trials,
            String baselineRun,
            List<Trial> baselineTrials,
            String baselineVariant,
            boolean gateVariants) {
        Map<String, Map<String, Tally>> cells = cells(trials, false);
        Map<String, Map<String, Tally>> retried = cells(trials, true);
        Map<String, Map<String, Tally>> before = cells(baselineTrials, false);
        List<Comparison> comparisons = new ArrayList<>();
        cells.forEach((variant, tasks) -> {
            if (before.containsKey(variant)) {
                comparisons.add(new Comparison(variant, baselineRun, pairs(before.get(variant), tasks)));
            }
            if (gateVariants && !variant.equals(baselineVariant) && cells.containsKey(baselineVariant)) {
                comparisons.add(new Comparison(
                        variant, "variant " + baselineVariant, pairs(cells.get(baselineVariant), tasks)));
            }
        });
        Map<List<String>, Integer> retries = new LinkedHashMap<>();
        List<Report.Regression> regressions = new ArrayList<>();
        for (Comparison comparison : comparisons) {
            Map<String, Integer> wanted = Regressions.retries(comparison.pairs(), comparisons.size());
            wanted.forEach((task, count) -> retries.merge(List.of(comparison.variant(), task), count, Math::max));
            Regressions.confirm(
                            comparison.pairs(),
                            retried.getOrDefault(comparison.variant(), Map.of()),
                            comparisons.size())
                    .ifPresent(confirmed -> regressions.add(new Report.Regression(
                            comparison.variant(),
                            comparison.against(),
                            sum(comparison.pairs().stream().map(Pair::baseline)),
                            sum(comparison.pairs().stream().map(Pair::current)),
                            confirmed.overall(),
                            confirmed.tasks())));
        }
        double reference = sum(cells.getOrDefault(baselineVariant, Map.of()).values().stream())
                .rate();
        List<ExperimentStatus.Variant> variants = cells.entrySet().stream()
                .map(entry -> variant(entry.getKey(), entry.getValue().values(), reference))
                .toList();
        return new Assessment(
                variants,
                retries,
                regressions,
                !before.isEmpty() && !cells.isEmpty() && Collections.disjoint(before.keySet(), cells.keySet()));
    }

    /** Verdicts by variant and task, of the retries or of the rest. */
    static Map<String, Map<String, Tally>> cells(List<Trial> trials, boolean retries) {
        Map<String, Map<String, Tally>> cells = new TreeMap<>();
        trials.stream()
                .filter(trial -> trial.retry() == retries)
                .forEach(trial -> cells.computeIfAbsent(trial.variant(), _ -> new TreeMap<>())
                        .merge(trial.task(), trial.tally(), Tally::plus));
        return cells;
    }

    static Tally sum(Stream<Tally> tallies) {
        return tallies.reduce(Tally.NONE, Tally::plus);
    }

    private static List<Pair> pairs(Map<String, Tally> baseline, Map<String, Tally> current) {
        return current.entrySet().stream()
                .filter(task -> baseline.containsKey(task.getKey()))
                .map(task -> new Pair(task.getKey(), requireNonNull(baseline.get(task.getKey())), task.getValue()))
                .toList();
    }

    private static ExperimentStatus.Variant variant(String key, Collection<Tally> cells, double reference) {
        Tally all = sum(cells.stream());
        Interval interval = Interval.wilson(all);
        return new ExperimentStatus.Variant(
                key,
                rounded(all.rate()),
                rounded(interval.low()),
                rounded(interval.high()),
                all.total() == 0 ? 0 : rounded(all.rate() - reference),
                (int) cells.stream().filter(Tally::flaky).count());
    }

    private static double rounded(double share) {
        return Math.round(share * 10_000) / 10_000.0;
    }
}
