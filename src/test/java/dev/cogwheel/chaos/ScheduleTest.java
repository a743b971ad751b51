package dev.cogwheel.chaos;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ScheduleTest {
    @Test
    void everySortComesAndTheSeedDecidesTheOrder() {
        for (int faults : List.of(Sort.values().length, 30, 200)) {
            List<List<Sort>> rounds = Schedule.of(faults, new Dice(1));
            assertThat(rounds.stream().flatMap(List::stream)).hasSize(faults).contains(Sort.values());
            assertThat(rounds.getLast()).noneMatch(sort -> sort.target == Sort.Target.PROCESS);
            assertThat(rounds)
                    .isEqualTo(Schedule.of(faults, new Dice(1)))
                    .isNotEqualTo(Schedule.of(faults, new Dice(2)));
        }
    }
}
