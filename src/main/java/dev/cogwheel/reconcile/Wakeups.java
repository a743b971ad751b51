package dev.cogwheel.reconcile;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** Lets work beside the loop ask for a pass as often as it likes: one pass reports on all that ended meanwhile. */
public final class Wakeups {
    private static final Duration SOON = Duration.ofMillis(50);
    private static final Duration NOW_AND_THEN = Duration.ofSeconds(1);

    private final Runnable wake;
    private final Set<Duration> pending = ConcurrentHashMap.newKeySet();

    public Wakeups(Runnable wake) {
        this.wake = wake;
    }

    /** Urgent is what somebody waits for; the rest is progress. */
    public void report(boolean urgent) {
        Duration delay = urgent ? SOON : NOW_AND_THEN;
        if (pending.add(delay)) {
            later(delay, () -> {
                pending.remove(delay);
                wake.run();
            });
        }
    }

    public static void later(Duration delay, Runnable task) {
        CompletableFuture.delayedExecutor(delay.toMillis(), TimeUnit.MILLISECONDS, Thread::startVirtualThread)
                .execute(task);
    }
}
