package dev.cogwheel.paths;

import static java.util.Objects.requireNonNull;

import dev.cogwheel.paths.PathState.Fact;
import dev.cogwheel.queue.Counts;
import dev.cogwheel.queue.Dispatcher;
import dev.cogwheel.queue.Enqueue;
import dev.cogwheel.queue.KeyState;
import dev.cogwheel.queue.WorkQueue;
import dev.cogwheel.reconcile.OwnedIssueSets;
import dev.cogwheel.reconcile.Wakeups;
import dev.cogwheel.store.Table;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The queue of one PathReconciler, at work beside the loop. */
final class Worksite implements AutoCloseable {
    private static final long PUSH_PRIORITY = 100;

    final PathState state;
    final WorkQueue queue;
    final BranchWatch branch = new BranchWatch();
    final Scanner scanner = new Scanner();
    final OwnedIssueSets issueSets;

    private final Table table;
    private final Contents contents = new Contents();
    private final Dispatcher dispatcher;
    private final Runnable wake;
    private final Wakeups wakeups;
    private volatile @Nullable Setup setup;
    private volatile boolean settling;
    private volatile boolean wholeScan;
    private volatile boolean closed;
    private @Nullable Instant resyncedUntil;
    private boolean resyncPending;

    Worksite(Table table, OwnedIssueSets issueSets, Runnable wake) {
        this.table = table;
        this.state = new PathState(table);
        this.queue = new WorkQueue(table, InstantSource.system());
        this.issueSets = issueSets;
        this.wake = wake;
        this.wakeups = new Wakeups(wake);
        this.settling = queue.counts().due() > 0;
        Worker worker = new Worker(state, queue, contents, () -> wholeScan, () -> wakeups.report(true));
        this.dispatcher = new Dispatcher(queue, key -> worker.work(key, () -> requireNonNull(setup)), this::keyEnded);
    }

    Optional<Setup> setup() {
        return Optional.ofNullable(setup);
    }

    /** Whether work that a change caused is still under way. A resync alone leaves the resource Ready. */
    boolean settling() {
        return settling && !idle();
    }

    Optional<Instant> pausedUntil() {
        return dispatcher.pausedUntil();
    }

    /** Whether the stored tree is of this repository, under these patterns. */
    boolean matches(Setup wanted) {
        return state.scanned()
                && state.fact(Fact.REPOSITORY)
                        .equals(Optional.of(wanted.source().identity()))
                && state.fact(Fact.PATTERNS)
                        .equals(Optional.of(wanted.patterns().digest()));
    }

    /** Starts or goes on working, unless the stored tree first has to be scanned for this setup. */
    void proceed(Setup next) {
        if (closed || !matches(next)) {
            return;
        }
        Setup last = setup;
        setup = next;
        if (last != null && !last.handler().equals(next.handler())) {
            last.handler().close();
        }
        if (last != null
                && !last.source().git().client().equals(next.source().git().client())) {
            dispatcher.resume();
        }
        dispatcher.configure(next.spec().concurrency(), next.spec().maxRetry());
        resync();
    }

    /**
     * Queues a scan's keys, then stores its tree. The table keeps that order, so a crash can repeat work and cannot lose it.
     *
     * @param rerun also queues the keys whose content is unchanged
     */
    void accept(Scan scan, Setup next, boolean rerun) {
        synchronized (state) {
            boolean otherRepository = !state.fact(Fact.REPOSITORY)
                    .orElse(next.source().identity())
                    .equals(next.source().identity());
            state.set(Fact.SCANNING, scan.commit());
            state.index(next.patterns());
            scan.keys().forEach(key -> queue.enqueue(Enqueue.now(key, scan.whole() ? 0 : PUSH_PRIORITY)));
            scan.edits().forEach(state::record);
            if (rerun || scan.whole()) {
                reconsider(scan, next, rerun, otherRepository);
            }
            state.set(Fact.REPOSITORY, next.source().identity());
            state.set(Fact.PATTERNS, next.patterns().digest());
            state.set(Fact.HANDLER, next.handlerDigest());
            state.set(Fact.COMMIT, scan.commit());
            state.set(Fact.SCANNING, null);
            wholeScan |= (scan.whole() || rerun) && queue.counts().due() > 1;
            settling = !idle();
            proceed(next);
        }
        table.flush();
    }

    /** Under new patterns or a new handler: forgets the keys that are no more, and queues those that are new. */
    private void reconsider(Scan scan, Setup next, boolean rerun, boolean otherRepository) {
        Set<String> keys = state.keys();
        boolean otherPatterns =
                !state.fact(Fact.PATTERNS).equals(Optional.of(next.patterns().digest()));
        Set<String> former = state.remembered();
        queue.deadLetters(Integer.MAX_VALUE).forEach(dead -> former.add(dead.key()));
        queue.retrying(Integer.MAX_VALUE).forEach(failing -> former.add(failing.key()));
        for (String key : former) {
            boolean gone =
                    !keys.contains(key) && !scan.keys().contains(key) && !(Keys.isForeign(key) && next.selfContained());
            if (gone || otherRepository || next.selfContained()) {
                state.forget(key);
            }
            // A key whose file was deleted stays queued: its handler has yet to hear of that.
            if (gone
                    && (Keys.isForeign(key)
                            || (otherPatterns && next.patterns().capture(key).isEmpty()))) {
                queue.discard(key);
            }
        }
        // A file can keep its content and get another key, or a key other files.
        keys.stream()
                .filter(key -> rerun
                        || otherRepository
                        || !next.fingerprint(state.members(key))
                                .equals(state.handled(key).orElse("")))
                .forEach(key -> queue.enqueue(Enqueue.now(key, 0)));
    }

    /** Returns when the keys are stored. */
    void enqueue(List<Enqueue> requests) {
        requests.forEach(queue::enqueue);
        stored();
    }

    void retryDeadLetters() {
        queue.retryDeadLetters();
        state.rejections().forEach(rejected -> queue.enqueue(Enqueue.now(rejected.getKey(), 0)));
        stored();
    }

    private void stored() {
        settling = true;
        table.flush();
        wakeups.report(false);
    }

    /** Has the loop look again, at what a pass has just set going. */
    void reportAgain() {
        wakeups.report(idle());
    }

    void pushed() {
        branch.hint();
        wake.run();
    }

    /** Queues the keys whose moment has come, also while the operator was down, and comes back at the next tick. */
    private void resync() {
        synchronized (state) {
            Setup current = setup;
            if (closed || current == null || !matches(current)) {
                return;
            }
            Resync resync = new Resync(current.resyncPeriod());
            Instant now = Instant.now();
            if (state.fact(Fact.RESYNCED).isEmpty()) {
                state.set(Fact.RESYNCED, now.toString());
            }
            Instant from = resyncedUntil != null
                    ? resyncedUntil
                    : Instant.parse(state.fact(Fact.RESYNCED).orElseThrow());
            if (!from.plus(resync.tick()).isAfter(now)) {
                List<String> due = state.keys().stream()
                        .filter(key -> resync.due(key, from, now))
                        .filter(key -> !current.pure()
                                || !state.handled(key).equals(Optional.of(current.fingerprint(state.members(key)))))
                        .filter(key -> queue.state(key).map(KeyState::phase).orElse(KeyState.Phase.DEAD_LETTER)
                                == KeyState.Phase.DEAD_LETTER)
                        .toList();
                due.forEach(key -> queue.enqueue(Enqueue.now(key, 0)));
                resyncedUntil = now;
                // With nothing due, the stored time is as good as this one, and an idle reconciler writes nothing.
                if (!due.isEmpty()) {
                    state.set(Fact.RESYNCED, now.toString());
                }
            }
            if (!resyncPending) {
                resyncPending = true;
                Wakeups.later(Collections.min(List.of(resync.tick(), Duration.ofMinutes(1))), () -> {
                    synchronized (state) {
                        resyncPending = false;
                        resync();
                    }
                });
            }
        }
    }

    private void keyEnded() {
        if (idle()) {
            settling = false;
            wholeScan = false;
            contents.close();
        }
        reportAgain();
    }

    private boolean idle() {
        Counts counts = queue.counts();
        return counts.due() + counts.running() == 0;
    }

    @Override
    public void close() {
        closed = true;
        dispatcher.close();
        setup().ifPresent(last -> last.handler().close());
        contents.close();
        table.close();
    }
}
