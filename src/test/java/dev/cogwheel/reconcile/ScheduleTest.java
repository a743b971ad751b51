package dev.cogwheel.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.api.Condition;
import dev.cogwheel.api.IssueSetStatus;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScheduleTest {
    private static final Schedule HOURLY = new Schedule(Duration.ofHours(1));
    private static final Schedule EACH_MINUTE = new Schedule(Duration.ofMinutes(1));

    @ParameterizedTest
    @CsvSource({"1, 0, 500", "1, 1, 1000", "4, 1, 8000", "1000000, 0, 150000", "1000000, 1, 300000"})
    void aTransientFailureBacksOffWithJitterForEver(int failures, double jitter, long millis) {
        assertThat(HOURLY.after(Standing.of(new Failure.Transient("R", "m")), failures, jitter, Instant.EPOCH))
                .hasMillis(millis);
    }

    @Test
    void aStallIsLookedAtSlowly() {
        Failure.Terminal failure = new Failure.Terminal("R", "m");
        assertThat(EACH_MINUTE.after(Standing.of(failure), 0, 0, Instant.EPOCH)).hasMinutes(10);
        assertThat(EACH_MINUTE.after(Standing.of(failure.checkedEachInterval()), 0, 0, Instant.EPOCH))
                .hasMinutes(1);
    }

    @Test
    void aNewMessageDoesNotMoveTheTransitionTime() {
        IssueSetStatus status = new IssueSetStatus();
        Standing.working("one").describe(status, null, 1, Instant.EPOCH);
        Standing.working("two").describe(status, null, 2, Instant.EPOCH.plusSeconds(5));
        assertThat(status.conditions).extracting(Condition::lastTransitionTime).containsOnly("1970-01-01T00:00:00Z");
        Standing.ready("three").describe(status, null, 2, Instant.EPOCH.plusSeconds(9));
        assertThat(status.conditions).extracting(Condition::lastTransitionTime).containsExactly("1970-01-01T00:00:09Z");
    }
}
