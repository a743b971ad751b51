package dev.cogwheel.experiments.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IntervalTest {
    @ParameterizedTest
    @CsvSource({"0,0,0,1", "1,0,0.2065,1", "0,10,0,0.2775", "5,5,0.2366,0.7634", "90,10,0.8256,0.9448"})
    void wilson(int passed, int failed, double low, double high) {
        Interval interval = Interval.wilson(new Tally(passed, failed));
        assertThat(interval.low()).isCloseTo(low, within(1e-4));
        assertThat(interval.high()).isCloseTo(high, within(1e-4));
    }
}
