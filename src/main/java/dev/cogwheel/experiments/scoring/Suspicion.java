package dev.cogwheel.experiments.scoring;

import dev.cogwheel.experiments.scoring.Regressions.Pair;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/**
 * A fall, of one task or of all together, that would be significant if it held for some more trials.
 *
 * @param retries for each of the tasks
 * @param level the p-value that it must reach
 */
record Suspicion(List<Pair> pairs, int retries, double level) {
    /** How much of the fall the retries must show by themselves, so that a bad minute confirms nothing. */
    private static final double LASTING = 0.25;

    boolean worthRetrying() {
        return significant(resized(Pair::current, _ -> retries));
    }

    boolean confirmedBy(Map<String, Tally> retried) {
        Function<Pair, Tally> got = pair -> retried.getOrDefault(pair.task(), Tally.NONE);
        // Tasks that are suspects by themselves have more retries, and were picked for their lucky baselines. In full
        // they would tilt a test of all tasks.
        int most = pairs.size() == 1 ? Integer.MAX_VALUE : retries;
        List<Tally> fresh = resized(got, pair -> Math.min(most, got.apply(pair).total()));
        int verdicts = fresh.stream().mapToInt(Tally::total).sum();
        if (2 * verdicts < retries * pairs.size()) {
            return false;
        }
        double before = pairs.stream().mapToDouble(Suspicion::fall).average().orElse(0);
        double again = pairs.stream()
                .filter(pair -> got.apply(pair).total() > 0)
                .mapToDouble(pair -> pair.baseline().rate() - got.apply(pair).rate())
                .average()
                .orElse(0);
        return again > 0 && again >= LASTING * before && significant(fresh);
    }

    static double fall(Pair pair) {
        return pair.baseline().rate() - pair.current().rate();
    }

    /** Retries are pooled with the first trials, in one test: against the same baseline they are no second opinion. */
    private boolean significant(List<Tally> more) {
        List<Pair> pooled = new ArrayList<>();
        for (int i = 0; i < pairs.size(); i++) {
            Pair pair = pairs.get(i);
            pooled.add(new Pair(pair.task(), pair.baseline(), pair.current().plus(more.get(i))));
        }
        return (pooled.size() == 1 ? Chance.ofFall(pooled.getFirst()) : Chance.ofFall(pooled)) <= level;
    }

    /** Tallies of another size at the same rates. What rounding leaves is carried on, so that it favours no side. */
    private List<Tally> resized(Function<Pair, Tally> tally, ToIntFunction<Pair> size) {
        List<Tally> resized = new ArrayList<>();
        double carried = 0;
        for (Pair pair : pairs) {
            int trials = size.applyAsInt(pair);
            carried += tally.apply(pair).rate() * trials;
            int passed = Math.clamp(Math.round(carried), 0, trials);
            carried -= passed;
            resized.add(new Tally(passed, trials - passed));
        }
        return resized;
    }
}
