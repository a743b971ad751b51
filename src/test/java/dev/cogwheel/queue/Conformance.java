package dev.cogwheel.queue;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.queue.KeyState.Phase;
import dev.cogwheel.store.Table;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DisplayName;
import org.junit.jupiter.api.Test;

/** What a queue does over any table. B is the unit of backoff, whose cap is 2B. */
abstract class Conformance {
    static final Duration B = Duration.ofSeconds(30);
    static final Outcome DONE = new Outcome.Done();
    static final Outcome RETRY = new Outcome.Retry("broken");

    volatile Instant now = Instant.parse("2026-01-01T00:00:00Z");
    Table table;
    WorkQueue queue;

    /** The same table each time, as a new process would find it. */
    abstract Table open();

    @BeforeEach
    void openQueue() {
        table = open();
        queue = new WorkQueue(table, () -> now, new Backoff(B, B.multipliedBy(2), () -> 0));
    }

    @AfterEach
    void whatIsStoredIsWhatTheQueueSays() {
        table.flush();
        List<KeyState> before = WorkQueue.stored(table);
        table.close();
        try (Table again = open()) {
            assertThat(WorkQueue.stored(again)).isEqualTo(before);
        }
        before.forEach(state -> assertThat(queue.state(state.key())).contains(state));
    }

    void restart() {
        table.flush();
        table.close();
        openQueue();
    }

    void add(String key, long priority) {
        queue.enqueue(Enqueue.now(key, priority));
    }

    void add(String key) {
        add(key, 0);
    }

    void delay(String key, int units, boolean floor) {
        queue.enqueue(new Enqueue(key, 0, B.multipliedBy(units), floor));
    }

    KeyState start() {
        return queue.start(0).orElseThrow();
    }

    void finish(Outcome outcome) {
        queue.finish("a", outcome, 0);
    }

    static Outcome again(boolean floor) {
        return new Outcome.Done(B, floor, List.of());
    }

    void due(String... keys) {
        assertThat(queue.due(5)).extracting(KeyState::key).containsExactly(keys);
    }

    /** Checks that nothing falls due a moment too early, either. */
    void dueAfter(int units, String... keys) {
        List<KeyState> before = queue.due(5);
        now = now.plus(B.multipliedBy(units)).minusMillis(1);
        assertThat(queue.due(5)).isEqualTo(before);
        now = now.plusMillis(1);
        due(keys);
    }

    void counts(int queued, int due, int running, int dead, int retrying) {
        assertThat(queue.counts()).isEqualTo(new Counts(queued, due, running, dead, retrying));
    }

    @Test
    @DisplayName("1. keys are due in order")
    void keysAreDueInOrder() {
        add("a");
        add("b");
        due("a", "b");
    }

    @Test
    @DisplayName("2. a listing is limited")
    void aListingIsLimited() {
        IntStream.range(0, 25).forEach(i -> add("k" + i));
        due("k0", "k1", "k2", "k3", "k4");
    }

    @Test
    @DisplayName("3. a key is queued once")
    void aKeyIsQueuedOnce() {
        add("a");
        add("a");
        due("a");
    }

    @Test
    @DisplayName("4. priority comes before age")
    void priorityComesBeforeAge() {
        add("a");
        add("b");
        add("b", 1000);
        due("b", "a");
        add("a", 1000);
        due("a", "b");
        add("b", 1001);
        due("b", "a");
    }

    @Test
    @DisplayName("5. work goes on until it completes")
    void workGoesOnUntilItCompletes() {
        CompletableFuture<Outcome> outcome = new CompletableFuture<>();
        CompletableFuture<Thread> worker = new CompletableFuture<>();
        add("a");
        try (Dispatcher dispatcher = new Dispatcher(
                queue,
                _ -> {
                    worker.complete(Thread.currentThread());
                    return outcome.join();
                },
                () -> {})) {
            dispatcher.configure(1, 0);
            eventually(() -> assertThat(worker).isDone());
            now = now.plusSeconds(2);
            counts(0, 0, 1, 0, 0);
            assertThat(worker.join().isInterrupted()).isFalse();
            outcome.complete(DONE);
            eventually(() -> assertThat(worker.join().isAlive()).isFalse());
            counts(0, 0, 0, 0, 0);
        }
    }

    @Test
    @DisplayName("6. a key that is handed back goes last")
    void aKeyThatIsHandedBackGoesLast() {
        add("a");
        add("b");
        start();
        finish(new Outcome.Pause(now));
        due("b", "a");
    }

    @Test
    @DisplayName("7. a running key can be queued")
    void aRunningKeyCanBeQueued() {
        add("a");
        start();
        add("a");
        counts(1, 0, 1, 0, 0);
        assertThat(queue.start(0)).isEmpty();
    }

    @Test
    @DisplayName("8. priority does not skip a backoff")
    void priorityDoesNotSkipABackoff() {
        add("a", 1000);
        add("b");
        start();
        finish(RETRY);
        due("b");
        dueAfter(1, "a", "b");
    }

    @Test
    @DisplayName("9. a delay does not put off a due key")
    void aDelayDoesNotPutOffADueKey() {
        delay("a", 1, false);
        dueAfter(1, "a");
        delay("a", 1, false);
        due("a");
    }

    @Test
    @DisplayName("10. priority does not skip a delay")
    void priorityDoesNotSkipADelay() {
        add("a");
        queue.enqueue(new Enqueue("b", 1000, B, false));
        due("a");
        dueAfter(1, "b", "a");
    }

    @Test
    @DisplayName("11. the shorter delay wins")
    void theShorterDelayWins() {
        delay("a", 10, false);
        delay("a", 1, false);
        due();
        dueAfter(1, "a");
    }

    @Test
    @DisplayName("12. the floor of an outcome holds")
    void theFloorOfAnOutcomeHolds() {
        add("a");
        start();
        finish(again(true));
        add("a");
        due();
        dueAfter(1, "a");
    }

    @Test
    @DisplayName("13. the floor of a request holds")
    void theFloorOfARequestHolds() {
        delay("a", 1, true);
        add("a");
        due();
        dueAfter(1, "a");
    }

    @Test
    @DisplayName("14. the later floor wins")
    void theLaterFloorWins() {
        delay("a", 1, true);
        delay("a", 3, true);
        due();
        dueAfter(3, "a");
    }

    @Test
    @DisplayName("15. starting clears a floor")
    void startingClearsAFloor() {
        delay("a", 1, true);
        dueAfter(1, "a");
        start();
        finish(again(false));
        due();
        add("a");
        due("a");
    }

    @Test
    @DisplayName("16. a floor replaces a delay")
    void aFloorReplacesADelay() {
        delay("a", 3, false);
        delay("a", 1, true);
        add("a");
        due();
        dueAfter(1, "a");
    }

    @Test
    @DisplayName("17. a floor replaces a delay asked for during the run")
    void aFloorReplacesADelayAskedForDuringTheRun() {
        add("a");
        start();
        delay("a", 3, false);
        finish(again(true));
        due();
        dueAfter(1, "a");
    }

    @Test
    @DisplayName("18. backoff grows to its cap")
    void backoffGrowsToItsCap() {
        add("a", 1000);
        for (int units : List.of(1, 2, 2)) {
            start();
            finish(RETRY);
            due();
            dueAfter(units, "a");
        }
    }

    @Test
    @DisplayName("19. a key can be looked up")
    void aKeyCanBeLookedUp() {
        assertThat(queue.state("a")).isEmpty();
        add("a", 100);
        assertThat(queue.state("a")).contains(new KeyState("a", Phase.QUEUED, 100, 0, now, null, null));
        start();
        assertThat(queue.state("a").map(KeyState::phase)).contains(Phase.RUNNING);
        finish(DONE);
        assertThat(queue.state("a")).isEmpty();
    }

    @Test
    @DisplayName("20. running shows before queued")
    void runningShowsBeforeQueued() {
        add("a");
        start();
        add("a");
        assertThat(queue.state("a").map(KeyState::phase)).contains(Phase.RUNNING);
        finish(DONE);
        due("a");
    }

    @Test
    @DisplayName("21. the lowest priority backs off too")
    void theLowestPriorityBacksOffToo() {
        add("a");
        start();
        finish(RETRY);
        due();
        dueAfter(1, "a");
    }

    @Test
    @DisplayName("22. attempts are counted")
    void attemptsAreCounted() {
        add("a", 1000);
        for (int attempt = 1; attempt <= 3; attempt++) {
            assertThat(start().attempts()).isEqualTo(attempt);
            queue.finish("a", RETRY, 3);
            now = now.plus(B.multipliedBy(2));
        }
        counts(0, 0, 0, 1, 0);
    }

    @Test
    @DisplayName("23. a dead letter stays out of the queue")
    void aDeadLetterStaysOutOfTheQueue() {
        add("a", 1000);
        start();
        finish(RETRY);
        dueAfter(1, "a");
        start();
        queue.finish("a", RETRY, 2);
        dueAfter(2);
        counts(0, 0, 0, 1, 0);
    }

    @Test
    @DisplayName("24. a busy queue keeps its limit and drains")
    void aBusyQueueKeepsItsLimitAndDrains() {
        record Job(String key, Instant ends) {}
        Random random = new Random(24);
        Deque<Job> jobs = new ArrayDeque<>();
        for (int tick = 0; tick < 1000 || !jobs.isEmpty() || queue.counts().queued() > 0; tick++) {
            now = now.plusMillis(10);
            if (tick < 1000) {
                add("k" + random.nextInt(40));
            }
            while (!jobs.isEmpty() && !jobs.peek().ends().isAfter(now)) {
                queue.finish(jobs.remove().key(), DONE, 0);
            }
            while (tick % 10 == 0 && jobs.size() < 5 && queue.counts().due() > 0) {
                jobs.add(new Job(start().key(), now.plusSeconds(1)));
            }
            assertThat(jobs).extracting(Job::key).doesNotHaveDuplicates();
            assertThat(queue.counts().running()).isEqualTo(jobs.size());
        }

        // The same load on real threads, where the dispatcher keeps the limit.
        Set<String> active = ConcurrentHashMap.newKeySet();
        AtomicBoolean broken = new AtomicBoolean();
        try (Dispatcher dispatcher = new Dispatcher(
                queue,
                key -> {
                    if (!active.add(key.key()) || queue.counts().running() > 5) {
                        broken.set(true);
                    }
                    active.remove(key.key());
                    return DONE;
                },
                () -> {})) {
            dispatcher.configure(5, 0);
            IntStream.range(0, 1000).forEach(_ -> add("k" + random.nextInt(40)));
            eventually(() -> counts(0, 0, 0, 0, 0));
        }
        assertThat(broken).isFalse();
    }

    @Test
    @DisplayName("25. a new instance finds the keys")
    void aNewInstanceFindsTheKeys() {
        add("a");
        restart();
        due("a");
    }
}
