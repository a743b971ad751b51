package dev.cogwheel.supervisor;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Bounds the memory of the requests in progress, and lets them finish before a stop. */
final class Admission {
    private static final long MAX_BYTES = 128 << 20;

    private int requests;
    private long bytes;
    private boolean draining;

    synchronized void enter(long size) {
        if (draining) {
            throw new Refusal(503, "the supervisor is stopping");
        }
        if (bytes + size > MAX_BYTES) {
            throw new Refusal(429, "128 MiB of requests are already in progress");
        }
        requests++;
        bytes += size;
    }

    synchronized void leave(long size) {
        requests--;
        bytes -= size;
        notifyAll();
    }

    synchronized boolean draining() {
        return draining;
    }

    synchronized void drain(Duration limit) throws InterruptedException {
        draining = true;
        long deadline = System.nanoTime() + limit.toNanos();
        while (requests > 0 && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
    }
}
