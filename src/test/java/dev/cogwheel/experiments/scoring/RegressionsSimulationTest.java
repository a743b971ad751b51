package dev.cogwheel.experiments.scoring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.experiments.scoring.Regressions.Pair;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Prints the figures in docs/regressions.md. */
class RegressionsSimulationTest {
    private static final int RUNS = 1000;
    private static final int TASKS = 50;

    private record Rates(double alarms, double firstTaskNamed) {}

    @Test
    void anUnchangedModelSeldomRaisesAnAlarm() {
        for (int repeats : new int[] {3, 1}) {
            for (int comparisons : new int[] {1, 4}) {
                unchanged("0.9", repeats, comparisons, _ -> 0.9);
                unchanged("0.5", repeats, comparisons, _ -> 0.5);
                unchanged("mixed", repeats, comparisons, task -> (task + 0.5) / TASKS);
            }
        }
    }

    @Test
    void aBroadFallIsCaught() {
        assertThat(simulate("0.9 to 0.7", 3, 1, _ -> 0.9, _ -> 0.7).alarms()).isGreaterThanOrEqualTo(0.9);
        assertThat(simulate("0.9 to 0.7", 1, 1, _ -> 0.9, _ -> 0.7).alarms()).isBetween(0.5, 0.9);
        assertThat(simulate("0.9 to 0.8", 3, 1, _ -> 0.9, _ -> 0.8).alarms()).isGreaterThan(0.4);
        assertThat(simulate("0.9 to 0.8", 1, 1, _ -> 0.9, _ -> 0.8).alarms()).isLessThan(0.5);
    }

    @Test
    void oneBrokenTaskIsNamed() {
        assertThat(oneBroken(0.9, 3)).isEqualTo(1);
        assertThat(oneBroken(0.5, 3)).isEqualTo(1);
        assertThat(oneBroken(1, 3)).isEqualTo(1);
        assertThat(oneBroken(1, 1)).isEqualTo(1);
    }

    @Test
    void oneRepeatCannotTellABrokenTaskFromNoisyOnes() {
        assertThat(oneBroken(0.9, 1)).isLessThan(0.1);
    }

    private static void unchanged(String name, int repeats, int comparisons, IntToDoubleFunction rate) {
        assertThat(simulate("unchanged " + name, repeats, comparisons, rate, rate)
                        .alarms())
                .isLessThanOrEqualTo(0.05);
    }

    private static double oneBroken(double others, int repeats) {
        return simulate(
                        "one broken among " + others,
                        repeats,
                        1,
                        task -> task == 0 ? 1 : others,
                        task -> task == 0 ? 0 : others)
                .firstTaskNamed();
    }

    private static Rates simulate(
            String name, int repeats, int comparisons, IntToDoubleFunction before, IntToDoubleFunction after) {
        var random = new SplittableRandom(1);
        double alarms = 0;
        double named = 0;
        double retries = 0;
        for (int run = 0; run < RUNS; run++) {
            // Shared by the comparisons, as a baseline variant is.
            List<Tally> baseline = IntStream.range(0, TASKS)
                    .mapToObj(task -> draw(random, before.applyAsDouble(task), repeats))
                    .toList();
            List<Regressions.Confirmed> confirmed = new ArrayList<>();
            for (int comparison = 0; comparison < comparisons; comparison++) {
                List<Pair> pairs = IntStream.range(0, TASKS)
                        .mapToObj(task -> new Pair(
                                Integer.toString(task),
                                baseline.get(task),
                                draw(random, after.applyAsDouble(task), repeats)))
                        .toList();
                Map<String, Tally> retried = new HashMap<>();
                Regressions.retries(pairs, comparisons)
                        .forEach((task, trials) ->
                                retried.put(task, draw(random, after.applyAsDouble(Integer.parseInt(task)), trials)));
                retries += retried.values().stream().mapToInt(Tally::total).sum();
                Regressions.confirm(pairs, retried, comparisons).ifPresent(confirmed::add);
            }
            alarms += confirmed.isEmpty() ? 0 : 1;
            named += confirmed.stream().anyMatch(each -> each.tasks().contains("0")) ? 1 : 0;
        }
        System.out.printf(
                Locale.ROOT,
                "%-22s repeats %d, comparisons %d: alarms %5.1f%%, first task named %5.1f%%, mean retries %5.1f%n",
                name,
                repeats,
                comparisons,
                100 * alarms / RUNS,
                100 * named / RUNS,
                retries / RUNS);
        return new Rates(alarms / RUNS, named / RUNS);
    }

    private static Tally draw(SplittableRandom random, double rate, int trials) {
        int passed = 0;
        for (int trial = 0; trial < trials; trial++) {
            passed += random.nextDouble() < rate ? 1 : 0;
        }
        return new Tally(passed, trials - passed);
    }
}
