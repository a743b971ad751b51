package dev.cogwheel.experiments.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cogwheel.experiments.scoring.Regressions.Confirmed;
import dev.cogwheel.experiments.scoring.Regressions.Pair;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RegressionsTest {
    private static List<Pair> suite(int tasks, int repeats, int broken) {
        Tally passing = new Tally(repeats, 0);
        return IntStream.range(0, tasks)
                .mapToObj(i -> new Pair("t" + i, passing, i < broken ? new Tally(0, repeats) : passing))
                .toList();
    }

    private static Optional<Confirmed> retry(List<Pair> pairs, int comparisons, IntFunction<Tally> outcome) {
        Map<String, Tally> retried = new HashMap<>();
        Regressions.retries(pairs, comparisons).forEach((task, trials) -> retried.put(task, outcome.apply(trials)));
        return Regressions.confirm(pairs, retried, comparisons);
    }

    @Test
    void theSmallestRegressionIsConfirmedAndNamed() {
        assertThat(Regressions.retries(suite(1, 1, 1), 1)).isEqualTo(Map.of("t0", 16));
        for (int comparisons : new int[] {1, 4, 20}) {
            assertThat(retry(suite(1, 1, 1), comparisons, n -> new Tally(0, n)))
                    .contains(new Confirmed(false, List.of("t0")));
        }
    }

    @Test
    void tasksThatStillPassAreNotRetriedForOneThatBroke() {
        assertThat(Regressions.retries(suite(50, 3, 1), 1)).isEqualTo(Map.of("t0", 5));
    }

    @Test
    void anyNumberOfBrokenTasksInASteadySuiteIsConfirmed() {
        for (int broken = 1; broken <= 20; broken++) {
            assertThat(retry(suite(200, 1, broken), 1, n -> new Tally(0, n))).isPresent();
        }
    }

    @Test
    void aSuiteThatBrokeWhollyIsConfirmedAtAnySize() {
        for (int tasks : new int[] {2, 3, 5, 10, 1000}) {
            assertThat(retry(suite(tasks, 1, tasks), 4, n -> new Tally(0, n)).map(Confirmed::overall))
                    .contains(true);
        }
    }

    @Test
    void retriesThatPassOrErrConfirmNothing() {
        for (List<Pair> pairs : List.of(suite(1, 1, 1), suite(1, 10, 1), suite(50, 3, 50))) {
            assertThat(retry(pairs, 1, n -> new Tally(n, 0))).isEmpty();
            assertThat(retry(pairs, 1, _ -> Tally.NONE)).isEmpty();
            assertThat(Regressions.confirm(pairs, Map.of("t0", new Tally(0, 1)), 1))
                    .isEmpty();
        }
    }

    @Test
    void aFewRetriesMoreOrLessDoNoHarm() {
        assertThat(retry(suite(1, 1, 1), 1, n -> new Tally(0, n - 2))).isPresent();
        assertThat(retry(suite(1, 1, 1), 1, n -> new Tally(0, n + 50))).isPresent();
    }

    @Test
    void whatIsErroredUnchangedOrBetterIsNotSuspected() {
        var pairs = List.of(
                new Pair("outage", new Tally(30, 0), Tally.NONE),
                new Pair("new", Tally.NONE, new Tally(0, 30)),
                new Pair("flaky", new Tally(1, 2), new Tally(1, 2)),
                new Pair("failing", new Tally(0, 3), new Tally(0, 3)),
                new Pair("better", new Tally(0, 3), new Tally(3, 0)));
        assertThat(Regressions.retries(pairs, 1)).isEmpty();
        assertThat(Regressions.retries(List.of(), 1)).isEmpty();
        assertThat(Regressions.confirm(pairs, Map.of("outage", new Tally(0, 99)), 1))
                .isEmpty();
    }

    @Test
    void theExactTestAgreesWithKnownValues() {
        assertThat(Chance.ofFall(new Pair("tea", new Tally(3, 1), new Tally(1, 3))))
                .isCloseTo(17.0 / 70, within(1e-12));
        assertThat(Chance.ofFall(suite(9, 1, 5))).isCloseTo(1.0 / 32, within(1e-12));
    }
}
