package dev.cogwheel.experiments.scoring;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Tells a model that got worse from one that was unlucky. docs/regressions.md has the method. */
public final class Regressions {
    /** One task of a variant, and the same task in its baseline. A pair with an empty tally is left out. */
    public record Pair(String task, Tally baseline, Tally current) {}

    /**
     * A regression.
     *
     * @param overall whether the tasks fell as a whole
     * @param tasks those whose own fall is significant; may be empty where the fall is spread thinly
     */
    public record Confirmed(boolean overall, List<String> tasks) {}

    /** For a whole run. Half goes to the tests of all tasks together, half to those of single tasks. */
    private static final double FALSE_ALARMS = 0.05;

    private static final int MIN_OVERALL_RETRIES = 10;
    private static final int MAX_OVERALL_RETRIES = 100;
    private static final int MIN_TASK_RETRIES = 3;
    private static final int MAX_TASK_RETRIES = 30;

    /** Shared by the tasks that fell, where no task shows noise: there a fall is seldom luck, and worth more. */
    private static final int STEADY_RETRIES = 400;

    /** So that an errored retry or two do not waste the others. */
    private static final int SPARE_RETRIES = 2;

    private Regressions() {}

    /**
     * How many more trials of each task's current cell are wanted. Empty where nothing is suspected.
     *
     * @param comparisons how many such lists the run has
     */
    public static Map<String, Integer> retries(List<Pair> pairs, int comparisons) {
        Map<String, Integer> retries = new LinkedHashMap<>();
        List<Pair> judged = judged(pairs);
        for (Suspicion suspicion : singly(judged, level(comparisons))) {
            retries.put(suspicion.pairs().getFirst().task(), suspicion.retries());
        }
        overall(judged, level(comparisons))
                .ifPresent(suspicion ->
                        judged.forEach(pair -> retries.merge(pair.task(), suspicion.retries(), Math::max)));
        return retries;
    }

    /**
     * The suspicions that the retries bear out.
     *
     * @param pairs as given to {@link #retries}, without the retries
     */
    public static Optional<Confirmed> confirm(List<Pair> pairs, Map<String, Tally> retried, int comparisons) {
        List<Pair> judged = judged(pairs);
        boolean overall = overall(judged, level(comparisons))
                .filter(suspicion -> suspicion.confirmedBy(retried))
                .isPresent();
        List<String> tasks = singly(judged, level(comparisons)).stream()
                .filter(suspicion -> suspicion.confirmedBy(retried))
                .map(suspicion -> suspicion.pairs().getFirst().task())
                .toList();
        return overall || !tasks.isEmpty() ? Optional.of(new Confirmed(overall, tasks)) : Optional.empty();
    }

    private static List<Pair> judged(List<Pair> pairs) {
        return pairs.stream()
                .filter(pair -> pair.baseline().total() > 0 && pair.current().total() > 0)
                .toList();
    }

    private static double level(int comparisons) {
        return FALSE_ALARMS / 2 / Math.max(1, comparisons);
    }

    /** Every task is retried, since those that fell are also those whose baseline was lucky. */
    private static Optional<Suspicion> overall(List<Pair> pairs, double level) {
        if (pairs.stream().filter(pair -> Suspicion.fall(pair) > 0).count() < 2
                || pairs.stream().mapToDouble(Suspicion::fall).sum() <= 0) {
            return Optional.empty();
        }
        int least = Math.ceilDiv(MIN_OVERALL_RETRIES, pairs.size());
        return IntStream.rangeClosed(least, Math.max(least, MAX_OVERALL_RETRIES / pairs.size()))
                .mapToObj(retries -> new Suspicion(pairs, retries, level))
                .filter(Suspicion::worthRetrying)
                .findFirst();
    }

    private static List<Suspicion> singly(List<Pair> pairs, double level) {
        // A task without a failure cannot raise an alarm, so it takes no share of the level.
        long failing =
                pairs.stream().filter(pair -> pair.current().failed() > 0).count();
        List<Pair> fallen =
                pairs.stream().filter(pair -> Suspicion.fall(pair) > 0).toList();
        boolean steady = pairs.stream()
                .noneMatch(pair -> Suspicion.fall(pair) < 0
                        || pair.baseline().flaky()
                        || pair.current().flaky());
        return fallen.stream()
                .flatMap(pair -> single(pair, level / failing, steady ? STEADY_RETRIES / fallen.size() : 0).stream())
                .toList();
    }

    private static Optional<Suspicion> single(Pair pair, double level, int allowance) {
        if (pair.baseline().failed() > 0 || pair.current().passed() > 0) {
            // The retries of a partial fall will vary, so the fewest that could do would often not.
            return Optional.of(new Suspicion(List.of(pair), MAX_TASK_RETRIES, level))
                    .filter(Suspicion::worthRetrying);
        }
        return IntStream.rangeClosed(MIN_TASK_RETRIES, Math.max(MAX_TASK_RETRIES, allowance))
                .filter(retries -> new Suspicion(List.of(pair), retries, level).worthRetrying())
                .mapToObj(retries -> new Suspicion(List.of(pair), retries + SPARE_RETRIES, level))
                .findFirst();
    }
}
