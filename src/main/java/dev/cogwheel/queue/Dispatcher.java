package dev.cogwheel.queue;

import dev.cogwheel.reconcile.Failure;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the keys of a queue as they fall due, each on a virtual thread. A queue has one dispatcher at a time. */
public final class Dispatcher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** A pause that is already over would otherwise run its key again and again. */
    private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(1);

    private final WorkQueue queue;
    private final Function<KeyState, Outcome> worker;
    private final Runnable changed;
    private final Semaphore wakeUps = new Semaphore(0);
    private final Map<String, Thread> running = new HashMap<>();

    private int concurrency;
    private int maxRetry;
    private Instant pausedUntil = Instant.EPOCH;
    private boolean started;
    private boolean closed;

    /** @param changed called after each outcome is recorded, with no lock held */
    public Dispatcher(WorkQueue queue, Function<KeyState, Outcome> worker, Runnable changed) {
        this.queue = queue;
        this.worker = worker;
        this.changed = changed;
    }

    /**
     * Starts the dispatcher, or changes it. Work in progress goes on, even with a concurrency of 0.
     *
     * @param maxRetry the attempts after which a key is a dead letter; 0 for never
     */
    public synchronized void configure(int concurrency, int maxRetry) {
        this.concurrency = concurrency;
        this.maxRetry = maxRetry;
        if (!started && !closed) {
            started = true;
            queue.listen(this::wake);
            Thread.ofVirtual().name("dispatcher").start(this::dispatchUntilClosed);
        }
        wake();
    }

    public synchronized Optional<Instant> pausedUntil() {
        return Optional.of(pausedUntil).filter(queue.now()::isBefore);
    }

    public synchronized void resume() {
        pausedUntil = Instant.EPOCH;
        wake();
    }

    /** Interrupts running work, waits for it a while, and requeues what it did not complete. */
    @Override
    public void close() {
        List<Thread> threads;
        synchronized (this) {
            if (closed) {
                return;
            }
            closed = true;
            threads = List.copyOf(running.values());
            threads.forEach(Thread::interrupt);
        }
        wake();
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        try {
            for (Thread thread : threads) {
                TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        synchronized (this) {
            for (String key : running.keySet()) {
                queue.hold(key, true);
                queue.release(key);
            }
            running.clear();
        }
    }

    /** Takes no lock, because the queue calls it with its own held. */
    private void wake() {
        if (wakeUps.availablePermits() == 0) {
            wakeUps.release();
        }
    }

    private void dispatchUntilClosed() {
        try {
            while (!isClosed()) {
                Optional<Instant> next = startDueKeys();
                if (next.isEmpty()) {
                    wakeUps.acquire();
                } else {
                    long nanos = TimeUnit.NANOSECONDS.convert(queue.now().until(next.get()));
                    boolean _ = wakeUps.tryAcquire(nanos, TimeUnit.NANOSECONDS);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized boolean isClosed() {
        return closed;
    }

    /** Returns when to look again, if time alone can change anything. */
    private synchronized Optional<Instant> startDueKeys() {
        if (pausedUntil().isPresent()) {
            return Optional.of(pausedUntil);
        }
        while (!closed && running.size() < concurrency) {
            Optional<KeyState> next = queue.start(maxRetry);
            if (next.isEmpty()) {
                return queue.nextTime();
            }
            KeyState key = next.get();
            if (key.phase() == KeyState.Phase.RUNNING) {
                running.put(key.key(), Thread.ofVirtual().name("worker").start(() -> run(key)));
            } else {
                Thread.startVirtualThread(changed);
            }
        }
        return Optional.empty();
    }

    private void run(KeyState key) {
        if (record(key.key(), attempt(key))) {
            // An interrupt was meant for the work alone.
            Thread.interrupted();
            changed.run();
        }
    }

    private Outcome attempt(KeyState key) {
        try {
            return Objects.requireNonNull(worker.apply(key));
        } catch (RuntimeException e) {
            // What an interrupt causes is no surprise, and not worth a line in the log.
            return new Outcome.Retry(isClosed() ? "interrupted" : Failure.of(e).getMessage());
        } catch (Throwable e) {
            // Such as a stack overflow on one file, which must not leave its key running for ever.
            LOG.error("unexpected error", e);
            return new Outcome.Retry(e.getClass().getSimpleName() + "; see the operator's log");
        }
    }

    /** False if the outcome came too late to count. */
    private synchronized boolean record(String key, Outcome outcome) {
        if (running.remove(key) == null) {
            queue.hold(key, false);
            return false;
        }
        if (closed && !(outcome instanceof Outcome.Done)) {
            queue.release(key);
        } else {
            queue.finish(key, outcome, maxRetry);
        }
        if (outcome instanceof Outcome.Pause(Instant until)) {
            pausedUntil =
                    Collections.max(List.of(pausedUntil, until, queue.now().plus(SHORTEST_PAUSE)));
        }
        wake();
        return true;
    }
}
