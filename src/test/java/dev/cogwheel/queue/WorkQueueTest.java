package dev.cogwheel.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cogwheel.queue.KeyState.Phase;
import dev.cogwheel.store.MemoryTable;
import dev.cogwheel.store.Table;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkQueueTest extends Conformance {
    private final Table memory = new MemoryTable();

    @Override
    Table open() {
        return memory;
    }

    @Test
    void lowPrioritiesDoNotStarve() {
        add("a");
        IntStream.range(0, 50).forEach(i -> add("urgent" + i, 100));
        assertThat(IntStream.range(0, 10).mapToObj(_ -> start().key())).endsWith("a");
    }

    @Test
    void runningWorkResumesFirstAndOpeningChangesNothing() {
        add("a");
        add("b");
        start();
        Map<String, String> before = Map.copyOf(table.entries());
        restart();
        assertThat(Map.copyOf(table.entries())).isEqualTo(before);
        assertThat(WorkQueue.stored(table)).extracting(KeyState::phase).containsExactly(Phase.RUNNING, Phase.QUEUED);
        assertThat(start().key()).isEqualTo("a");
    }

    @Test
    void aKeyThatKeepsEndingTheProcessBecomesADeadLetter() {
        add("a");
        for (Phase phase : List.of(Phase.RUNNING, Phase.RUNNING, Phase.DEAD_LETTER)) {
            restart();
            assertThat(queue.start(1).map(KeyState::phase)).contains(phase);
        }
    }

    @Test
    void aRequestEndsABackoffAndKeepsTheAttempts() {
        add("a");
        start();
        finish(RETRY);
        add("a");
        counts(1, 1, 0, 0, 1);
        assertThat(queue.retrying(9)).extracting(KeyState::lastError).containsExactly("broken");
        assertThat(start().attempts()).isEqualTo(2);
    }

    @Test
    void aRequestDuringAFailingRunLeavesAWaitAndTheAttempts() {
        add("a");
        start();
        add("a");
        finish(RETRY);
        due();
        dueAfter(1, "a");
        assertThat(start().attempts()).isEqualTo(2);
    }

    @Test
    void aDeadLetterKeepsItsErrorUntilItCompletes() {
        add("a", 7);
        start();
        queue.finish("a", new Outcome.Retry("1,".repeat(5000)), 1);
        restart();
        assertThat(queue.deadLetters(9).getFirst().lastError()).hasSize(2000);
        assertThat(queue.retryDeadLetters()).isOne();
        assertThat(start()).extracting(KeyState::attempts, KeyState::priority).containsExactly(1, 7L);
        counts(0, 0, 1, 1, 0);
        finish(new Outcome.Rejected("no"));
        assertThat(table.entries()).isEmpty();
    }

    @Test
    void discardingLeavesOnlyARun() {
        add("a");
        start();
        add("a");
        queue.discard("a");
        counts(0, 0, 1, 0, 0);
    }

    @Test
    void furtherKeysComeWithARequeueAndABadOneFailsTheParent() {
        add("a");
        start();
        finish(new Outcome.Done(Duration.ofMillis(5), false, List.of(Enqueue.now("b", 0))));
        counts(2, 1, 0, 0, 0);
        start();
        queue.finish("b", new Outcome.Done(Duration.ZERO, false, List.of(Enqueue.now("", 0))), 0);
        counts(2, 0, 0, 0, 1);
    }

    @Test
    void requestsAreBounded() {
        assertThatIllegalArgumentException().isThrownBy(() -> add("x".repeat(4097)));
        queue.enqueue(new Enqueue("a", 0, Duration.ofSeconds(Long.MAX_VALUE), true));
        assertThat(queue.nextTime()).contains(now.plus(Duration.ofHours(1)));
        assertThat(new Backoff(B, B.multipliedBy(2), new Random(1)).millisAfter(1000))
                .isBetween(60_000L, 90_000L);
    }

    @Test
    void entriesOfVersionOneAreReadAndLaterOnesRefused() {
        Table old = new MemoryTable();
        old.put("q/a", "1,-1,1,2s,2,a,1,z,3,x,y-1,");
        assertThat(WorkQueue.stored(old))
                .containsExactly(new KeyState(
                        "a", Phase.QUEUED, 100, 2, Instant.ofEpochMilli(10), Instant.ofEpochMilli(35), "x,y"));
        old.put("q/a", "2,");
        assertThatThrownBy(() -> WorkQueue.stored(old)).hasMessageContaining("later version");
    }
}
