package dev.cogwheel.queue;

import dev.cogwheel.queue.KeyState.Phase;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.store.Table;
import dev.cogwheel.text.Text;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;

/**
 * Keys that wait for work, by priority and then by age, each at most once. A change is durable once the table is
 * flushed. Safe for many threads.
 */
public final class WorkQueue {
    private static final int KEY_LENGTH = 4096;
    private static final int KEYS = 500_000;
    private static final int ERROR_LENGTH = 2000;
    private static final Duration LONGEST_DELAY = Duration.ofDays(365);
    private static final Duration LONGEST_FLOOR = Duration.ofHours(1);

    private final Ledger ledger;
    private final InstantSource clock;
    private final Backoff backoff;
    private Runnable listener = () -> {};

    /** Takes up what the table holds, without changing it. What was running is due at once. */
    public WorkQueue(Table table, InstantSource clock) {
        this(table, clock, new Backoff(Duration.ofSeconds(1), Duration.ofMinutes(10), new Random()));
    }

    WorkQueue(Table table, InstantSource clock, Backoff backoff) {
        this.ledger = new Ledger(table);
        this.clock = clock;
        this.backoff = backoff;
    }

    /** Each key once, in the order of keys, as {@link #state} saw it when it was stored. */
    public static List<KeyState> stored(Table table) {
        return Ledger.stored(table);
    }

    /**
     * Queues a key, or merges the request into the one that waits.
     *
     * @throws IllegalArgumentException if the key is empty or too long
     * @throws Failure.Transient if the queue is full
     */
    public synchronized void enqueue(Enqueue request) {
        String key = request.key();
        if (key.isEmpty() || key.length() > KEY_LENGTH) {
            throw new IllegalArgumentException("a key must have 1 to " + KEY_LENGTH + " characters");
        }
        Entry entry = ledger.get(key);
        if (ledger.size() >= KEYS && entry.equals(Entry.NONE)) {
            throw new Failure.Transient("QueueFull", "the queue holds " + KEYS + " keys, and takes no more");
        }
        Ticket ticket = ticket(request);
        Ticket queued = entry.queued();
        ledger.set(key, entry.withQueued(queued == null ? ticket : queued.merge(ticket)));
        listener.run();
    }

    /** The key as running, else as queued, else as a dead letter. */
    public synchronized Optional<KeyState> state(String key) {
        return ledger.get(key).state();
    }

    public synchronized Counts counts() {
        return ledger.counts(clock.millis());
    }

    /** A dead letter stays until its key next completes. */
    public synchronized List<KeyState> deadLetters(int limit) {
        return states(ledger.dead(), Phase.DEAD_LETTER, limit);
    }

    public synchronized List<KeyState> retrying(int limit) {
        return states(ledger.retrying(), Phase.QUEUED, limit);
    }

    /** Queues every dead letter at its old priority, and says how many there are. */
    public synchronized int retryDeadLetters() {
        List<Ticket> dead = List.copyOf(ledger.dead());
        dead.forEach(ticket -> enqueue(Enqueue.now(ticket.key(), ticket.priority())));
        return dead.size();
    }

    /** Forgets that a key is queued or dead. A run goes on. */
    public synchronized void discard(String key) {
        ledger.set(key, new Entry(ledger.get(key).running(), null, null));
    }

    /** The listener hears, with the queue locked, that a key may be due sooner than it was. */
    synchronized void listen(Runnable newListener) {
        listener = newListener;
    }

    Instant now() {
        return clock.instant();
    }

    synchronized List<KeyState> due(int limit) {
        return states(ledger.line().due(clock.millis(), limit), Phase.QUEUED, limit);
    }

    synchronized Optional<Instant> nextTime() {
        return ledger.line().nextTime().map(Instant::ofEpochMilli);
    }

    /**
     * Takes the key whose turn it is, as running. A key that went down with the process once more than its retries
     * allow may be the cause, and comes back as a dead letter instead.
     */
    synchronized Optional<KeyState> start(int maxRetry) {
        return ledger.line().next(clock.millis()).flatMap(ticket -> {
            Entry entry = ticket.orphan() && maxRetry > 0 && ticket.attempts() > maxRetry
                    ? new Entry(null, null, ticket.failed("the operator stopped while it worked on this key"))
                    : new Entry(ticket.started(), null, ledger.get(ticket.key()).dead());
            ledger.set(ticket.key(), entry);
            return entry.state();
        });
    }

    synchronized void finish(String key, Outcome outcome, int maxRetry) {
        Entry entry = ledger.get(key);
        Ticket run = running(key);
        switch (outcome) {
            case Outcome.Done done -> complete(run, done, maxRetry);
            case Outcome.Retry retry -> fail(run, retry.error(), maxRetry);
            case Outcome.Rejected _ -> ledger.set(key, new Entry(null, entry.queued(), null));
            case Outcome.Pause _ -> ledger.set(key, entry.requeued(atTheBack(run.unstarted())));
        }
    }

    /** Undoes a start. The key keeps its place. */
    synchronized void release(String key) {
        ledger.set(key, ledger.get(key).requeued(running(key).unstarted()));
    }

    /** Keeps a key from starting, for as long as a worker that was given up on is still at it. */
    synchronized void hold(String key, boolean hold) {
        ledger.hold(key, hold);
        listener.run();
    }

    private void complete(Ticket run, Outcome.Done done, int maxRetry) {
        try {
            // These come first, so that no crash keeps the completion and loses them.
            done.more().forEach(this::enqueue);
        } catch (IllegalArgumentException | Failure e) {
            fail(run, "a further key cannot be queued: " + e.getMessage(), maxRetry);
            return;
        }
        Ticket next = ledger.get(run.key()).queued();
        if (done.again().isPositive()) {
            Ticket again = ticket(new Enqueue(run.key(), run.priority(), done.again(), done.floor()));
            next = next == null ? again : next.merge(again);
        }
        ledger.set(run.key(), new Entry(null, next, null));
    }

    private void fail(Ticket run, String error, int maxRetry) {
        Entry entry = ledger.get(run.key());
        Ticket failed = run.failed(Text.cut(error, ERROR_LENGTH));
        if (maxRetry > 0 && run.attempts() >= maxRetry) {
            ledger.set(run.key(), new Entry(null, entry.queued(), failed));
            return;
        }
        long now = clock.millis();
        // A request that came during the run may bring the fix, so it shortens the wait, but never to nothing.
        Ticket retry = atTheBack(failed)
                .noSoonerThan(now + backoff.millisAfter(run.attempts()))
                .merge(entry.queued())
                .noSoonerThan(now + backoff.unit().toMillis());
        ledger.set(run.key(), new Entry(null, retry, entry.dead()));
    }

    private Ticket ticket(Enqueue request) {
        long now = clock.millis();
        boolean delayed = request.delay().isPositive();
        long notBefore = 0;
        if (delayed) {
            Duration longest = request.floor() ? LONGEST_FLOOR : LONGEST_DELAY;
            notBefore = now + (request.delay().compareTo(longest) > 0 ? longest : request.delay()).toMillis();
        }
        boolean floor = delayed && request.floor();
        return new Ticket(request.key(), request.priority(), 0, now, ledger.nextOrder(), notBefore, floor, false, null);
    }

    private Ticket atTheBack(Ticket ticket) {
        return ticket.atTheBack(clock.millis(), ledger.nextOrder());
    }

    private Ticket running(String key) {
        return Objects.requireNonNull(ledger.get(key).running(), "the key is not running");
    }

    private static List<KeyState> states(Collection<Ticket> tickets, Phase phase, int limit) {
        return tickets.stream().limit(limit).map(ticket -> ticket.state(phase)).toList();
    }
}
