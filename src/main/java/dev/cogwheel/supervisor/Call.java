package dev.cogwheel.supervisor;

import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Carries the answers to one request from the worker's reader to the caller. */
final class Call implements AutoCloseable {
    private static final int MAX_UNREAD = 64 << 20;

    private final Duration timeout;
    private final Runnable onClose;
    private final BlockingQueue<Supplier<Answer>> answers = new LinkedBlockingQueue<>();
    private final AtomicLong unread = new AtomicLong();
    private final AtomicBoolean streaming = new AtomicBoolean();
    private volatile boolean abandoned;
    private volatile boolean answered;

    Call(Duration timeout, Runnable onClose) {
        this.timeout = timeout;
        this.onClose = onClose;
    }

    /** @throws Refusal if the worker fails, or sends nothing in time */
    Answer next() throws InterruptedException {
        Supplier<Answer> next = answers.poll(timeout.toNanos(), TimeUnit.NANOSECONDS);
        if (next == null) {
            throw new Refusal(504, "the worker did not answer within requestTimeout");
        }
        Answer answer = next.get();
        if (answer instanceof Answer.Chunk chunk) {
            unread.addAndGet(-chunk.line().length);
        }
        return answer;
    }

    /** Never waits, since one slow caller must not hold up the reader of all. */
    void deliver(Answer answer) {
        answered = true;
        if (abandoned) {
            return;
        }
        if (answer instanceof Answer.Chunk chunk && unread.addAndGet(chunk.line().length) > MAX_UNREAD) {
            fail(new Refusal(502, "the caller fell 64 MiB behind the stream"));
        } else {
            answers.add(() -> answer);
        }
    }

    void fail(Refusal refusal) {
        abandoned = true;
        answers.add(() -> {
            throw refusal;
        });
    }

    /** Whether this is the first sign that the request is answered with a stream. */
    boolean beginStream() {
        return streaming.compareAndSet(false, true);
    }

    boolean answered() {
        return answered;
    }

    boolean abandoned() {
        return abandoned;
    }

    @Override
    public void close() {
        abandoned = true;
        onClose.run();
    }
}
