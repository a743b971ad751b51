package dev.cogwheel.queue;

import static dev.cogwheel.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.store.MemoryTable;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class DispatcherTest {
    private final WorkQueue queue = new WorkQueue(
            new MemoryTable(),
            InstantSource.system(),
            new Backoff(Duration.ofMillis(5), Duration.ofMillis(20), new Random(1)));
    private final AtomicInteger changes = new AtomicInteger();
    private Dispatcher dispatcher;

    private void dispatch(Function<KeyState, Outcome> worker, String... keys) {
        dispatcher = new Dispatcher(queue, worker, changes::incrementAndGet);
        dispatcher.configure(1, 3);
        for (String key : keys) {
            queue.enqueue(Enqueue.now(key, 0));
        }
    }

    @AfterEach
    void close() {
        dispatcher.close();
    }

    @Test
    void anExceptionIsRetriedUntilItIsADeadLetter() {
        dispatch(
                _ -> {
                    throw new Failure.Transient("Down", "it is down");
                },
                "a");
        eventually(() -> assertThat(changes).hasValue(3));
        assertThat(queue.deadLetters(9)).extracting(KeyState::lastError).containsExactly("it is down");
    }

    @Test
    void aPauseHoldsEveryKeyAndCountsNoAttempt() {
        Instant until = Instant.now().plus(Duration.ofDays(1));
        dispatch(_ -> changes.get() == 0 ? new Outcome.Pause(until) : new Outcome.Done(), "a", "b");
        eventually(() -> assertThat(changes).hasValue(1));
        assertThat(dispatcher.pausedUntil()).contains(until);
        assertThat(queue.due(9)).extracting(KeyState::attempts).containsExactly(0, 0);
        dispatcher.resume();
        eventually(() -> assertThat(queue.counts()).isEqualTo(new Counts(0, 0, 0, 0, 0)));
    }

    @Test
    void closingRequeuesWhatIsNotDone() {
        dispatch(
                key -> {
                    try {
                        new CountDownLatch(1).await();
                    } catch (InterruptedException e) {
                        Thread.currentThread().interrupt();
                    }
                    return key.key().equals("a") ? new Outcome.Done() : new Outcome.Rejected("interrupted");
                },
                "a",
                "b");
        dispatcher.configure(2, 3);
        eventually(() -> assertThat(queue.counts().running()).isEqualTo(2));
        dispatcher.close();
        assertThat(queue.state("a")).isEmpty();
        assertThat(queue.due(9)).extracting(KeyState::attempts).containsExactly(0);
    }

    @Test
    void aKeyWhoseWorkerWillNotStopWaitsForIt() {
        CompletableFuture<Outcome> outcome = new CompletableFuture<>();
        dispatch(_ -> outcome.join(), "a");
        eventually(() -> assertThat(queue.counts().running()).isOne());
        // An interrupted close does not wait.
        Thread.currentThread().interrupt();
        dispatcher.close();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(queue.counts()).isEqualTo(new Counts(1, 0, 0, 0, 0));
        outcome.complete(new Outcome.Done());
        eventually(() -> assertThat(queue.counts().due()).isOne());
    }
}
