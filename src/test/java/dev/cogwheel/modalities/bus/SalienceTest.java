package dev.cogwheel.modalities.bus;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SalienceTest {
    private static final Instant START = Instant.EPOCH;

    private final Salience salience = new Salience();

    private static Instant after(int halfLives) {
        return START.plus(Salience.HALF_LIFE.multipliedBy(halfLives));
    }

    @Test
    void eachTypeHasItsBoost() {
        Stream.of(BusEvent.Type.values()).forEach(type -> salience.boost(type, "", START));
        assertThat(salience.ranked(START))
                .map(score -> score.key() + " " + score.score())
                .containsExactly(
                        "modality:modality.error:unknown 1.5",
                        "modality:modality.input:unknown 1.0",
                        "modality:modality.output:unknown 0.8",
                        "modality:modality.state_change:unknown 0.5",
                        "modality:modality.gate:unknown 0.3",
                        "modality:modality.transform:unknown 0.2");
    }

    @Test
    void timeCountsOnceHoweverOftenItIsRead() {
        salience.boost(BusEvent.Type.INPUT, "mic", START);
        for (int i = 0; i < 3; i++) {
            assertThat(salience.ranked(after(1))).map(Salience.Score::score).containsExactly(0.5);
        }
        assertThat(salience.ranked(after(-1))).map(Salience.Score::score).containsExactly(1.0);
        salience.boost(BusEvent.Type.INPUT, "mic", after(1));
        assertThat(salience.ranked(after(2)))
                .containsExactly(
                        new Salience.Score("modality:modality.input:mic", 0.75, after(1), BusEvent.Type.INPUT, 2));
        assertThat(salience.ranked(after(9))).isEmpty();
    }

    @Test
    void theFaintestKeyMakesRoom() {
        salience.boost(BusEvent.Type.ERROR, "loud", START);
        salience.boost(BusEvent.Type.GATE, "faint", START);
        IntStream.range(1, Salience.MAX_KEYS).forEach(i -> salience.boost(BusEvent.Type.INPUT, "c" + i, START));
        assertThat(salience.ranked(START))
                .hasSize(Salience.MAX_KEYS)
                .map(Salience.Score::type)
                .contains(BusEvent.Type.ERROR)
                .doesNotContain(BusEvent.Type.GATE);
    }
}
