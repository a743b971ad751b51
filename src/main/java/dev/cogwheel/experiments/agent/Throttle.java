package dev.cogwheel.experiments.agent;

import dev.cogwheel.reconcile.Failure;
import java.time.Duration;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** Limits the requests in flight. A 429 pauses them all and halves the limit, which successes raise again. */
final class Throttle {
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private final int ceiling;

    private int limit;
    private int inFlight;
    private int successes;
    private int round;
    private long pausedUntil = System.nanoTime();
    private String complaint = "";

    Throttle(int concurrency) {
        ceiling = concurrency;
        limit = concurrency;
    }

    /**
     * Waits for a place, which {@link #leave} gives back, and returns the round for {@link #slowDown}.
     *
     * @param patience for pauses; a wait behind requests that are being answered is no outage
     */
    int enter(Duration patience) throws InterruptedException {
        long left = patience.toNanos();
        lock.lockInterruptibly();
        try {
            while (true) {
                long pause = pausedUntil - System.nanoTime();
                if (pause > 0) {
                    if (pause > left) {
                        throw new Failure.Transient(Trouble.RATE_LIMITED, complaint);
                    }
                    left -= pause - changed.awaitNanos(pause);
                } else if (inFlight < limit) {
                    inFlight++;
                    return round;
                } else {
                    changed.await();
                }
            }
        } finally {
            lock.unlock();
        }
    }

    void leave(boolean succeeded) {
        lock.lock();
        try {
            inFlight--;
            changed.signal();
            // One more place for each full set of successes, as TCP does.
            if (succeeded && limit < ceiling && ++successes >= limit) {
                successes = 0;
                limit++;
                changed.signal();
            }
        } finally {
            lock.unlock();
        }
    }

    /** Requests that were sent in one round are refused together, and halve the limit only once. */
    void slowDown(int sentIn, Duration pause, String message) {
        lock.lock();
        try {
            if (sentIn == round) {
                round++;
                successes = 0;
                limit = Math.max(1, limit / 2);
            }
            long now = System.nanoTime();
            pausedUntil = now + Math.max(pausedUntil - now, pause.toNanos());
            complaint = message;
            changed.signalAll();
        } finally {
            lock.unlock();
        }
    }
}
