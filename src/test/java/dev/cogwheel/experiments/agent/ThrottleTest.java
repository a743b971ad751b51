package dev.cogwheel.experiments.agent;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cogwheel.reconcile.Failure;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ThrottleTest {
    private final Throttle throttle = new Throttle(8);

    @Test
    void halvesOnceARoundAndGrowsBack() throws InterruptedException {
        throttle.slowDown(0, Duration.ZERO, "");
        throttle.slowDown(0, Duration.ZERO, "");
        assertPlaces(4);
        throttle.slowDown(1, Duration.ZERO, "");
        assertPlaces(2);
        for (int success = 0; success < 100; success++) {
            throttle.enter(Duration.ZERO);
            throttle.leave(true);
        }
        assertPlaces(8);
    }

    @Test
    void doesNotSitOutAPauseBeyondItsPatience() {
        throttle.slowDown(0, Duration.ofHours(1), "Slow down");
        assertThatThrownBy(() -> throttle.enter(Duration.ofMinutes(1)))
                .isInstanceOf(Failure.Transient.class)
                .hasMessage("Slow down");
    }

    private void assertPlaces(int places) throws InterruptedException {
        for (int place = 0; place < places; place++) {
            throttle.enter(Duration.ZERO);
        }
        Thread extra = Thread.startVirtualThread(() -> {
            try {
                throttle.enter(Duration.ZERO);
            } catch (InterruptedException _) {
                Thread.currentThread().interrupt();
            }
        });
        eventually(() -> assertThat(extra.getState()).isEqualTo(Thread.State.WAITING));
        throttle.leave(false);
        extra.join();
        for (int place = 0; place < places; place++) {
            throttle.leave(false);
        }
    }
}
