package dev.cogwheel.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.experiments.report.Trial;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BreakerTest {
    private final Breaker breaker = new Breaker(Instant.EPOCH);

    private boolean trips(String task, Trial.Verdict verdict, int second) {
        return breaker.trips(
                new Chore.Done(
                        new Trial("v", task, 0, false, verdict, List.of("why"), false, "", "", "", 0, 0, ""),
                        null,
                        false),
                Instant.EPOCH.plusSeconds(second));
    }

    @Test
    void anEndpointThatNeverAnswersTripsItAtTheFirstTimeout() {
        assertThat(trips("a", Trial.Verdict.ERRORED, 100)).isTrue();
    }

    @Test
    void oneHungRequestAmongAnswersDoesNotAndASecondDoes() {
        assertThat(trips("a", Trial.Verdict.FAILED, 1)).isFalse();
        assertThat(trips("b", Trial.Verdict.ERRORED, 101)).isFalse();
        assertThat(trips("b", Trial.Verdict.ERRORED, 102)).isTrue();
    }

    @Test
    void quickErrorsTripItOnlyAcrossTasks() {
        assertThat(Stream.of("a", "a", "a", "a", "b", "c", "d").map(task -> trips(task, Trial.Verdict.ERRORED, 1)))
                .containsExactly(false, false, false, false, false, false, true);
    }
}
