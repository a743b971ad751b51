package dev.cogwheel.testing.github;

import java.util.concurrent.CountDownLatch;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** A handle on an injected fault. Closing it stops further hits, but does not release a reply that is held. */
public final class Fault implements AutoCloseable {
    /** Which requests are hit. */
    record Trigger(String method, Pattern path, int skip, int times) {}

    /**
     * What happens to a request that is hit.
     *
     * @param before runs first, outside every lock
     * @param perform whether the request is carried out
     * @param reply turns the real reply, if any, into the one to send; null drops the connection
     * @param release holds the reply back until it opens
     */
    record Effect(Runnable before, boolean perform, UnaryOperator<Reply> reply, CountDownLatch release) {
        static final Effect NONE = replying(true, UnaryOperator.identity());

        static Effect replying(boolean perform, UnaryOperator<Reply> reply) {
            return new Effect(() -> {}, perform, reply, new CountDownLatch(0));
        }
    }

    private final Trigger trigger;
    private final Effect effect;
    private int skipped;
    private int hits;
    private boolean closed;

    Fault(Trigger trigger, Effect effect) {
        this.trigger = trigger;
        this.effect = effect;
    }

    /** Returns how many requests were hit. A hit is counted just before its request is carried out and logged. */
    public synchronized int hits() {
        return hits;
    }

    @Override
    public synchronized void close() {
        closed = true;
    }

    synchronized boolean claim(String method, String path) {
        if (closed
                || hits >= trigger.times()
                || !trigger.method().equalsIgnoreCase(method)
                || !trigger.path().matcher(path).matches()) {
            return false;
        }
        if (skipped < trigger.skip()) {
            skipped++;
            return false;
        }
        hits++;
        return true;
    }

    Effect effect() {
        return effect;
    }
}
