package dev.cogwheel.reconcile;

import io.fabric8.kubernetes.api.model.HasMetadata;
import java.util.concurrent.CountDownLatch;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** Which resources this process may act on, and for how long. */
final class Mandate {
    private final Predicate<HasMetadata> shard;
    private final BooleanSupplier leading;
    private final CountDownLatch started = new CountDownLatch(1);
    private volatile boolean ended;

    Mandate(Predicate<HasMetadata> shard, BooleanSupplier leading) {
        this.shard = shard;
        this.leading = leading;
    }

    boolean includes(HasMetadata resource) {
        return shard.test(resource);
    }

    boolean holds() {
        return started.getCount() == 0 && !ended && leading.getAsBoolean();
    }

    /** Waits until every kind's cache is full, so that no dependency looks missing. Then says whether to act. */
    boolean awaitStart() {
        try {
            started.await();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
        return holds();
    }

    void start() {
        started.countDown();
    }

    void end() {
        ended = true;
        started.countDown();
    }
}
