package dev.cogwheel.supervisor;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One run of a worker's command, and the threads that tend its pipes. */
final class Subprocess {
    private static final int MAX_LOG_LINE = 16 << 10;
    private static final int TAIL = 2000;
    private static final int SIGKILLED = 128 + 9;

    /** How long to wait for the rest of a pipe, which a child may hold open for ever. */
    private static final Duration LAST_WORDS = Duration.ofMillis(250);

    private final ProcessTree tree;
    private final Process process;
    private final Wire wire;
    private final Runnable onEnd;
    private final Thread writer;
    private final Thread errorReader;
    private final StringBuilder tail = new StringBuilder();
    private volatile @Nullable String ending;
    private volatile boolean killing;

    Subprocess(List<String> command, Wire wire, OomKills oomKills, Consumer<String> log, Runnable onEnd)
            throws IOException {
        long killsBefore = oomKills.count();
        this.tree = new ProcessTree(command);
        this.process = tree.root();
        this.wire = wire;
        this.onEnd = onEnd;
        // Platform threads, since a pipe blocks the carrier of a virtual one.
        Thread.Builder threads = Thread.ofPlatform().daemon().name("pipe-" + process.pid() + "-", 0);
        Lines errors = new Lines(MAX_LOG_LINE, (line, _) -> {
            String text = new String(line, UTF_8).stripTrailing();
            remember(text);
            log.accept(text);
        });
        this.writer = threads.start(this::write);
        this.errorReader = threads.start(() -> errors.read(process.getErrorStream()));
        Thread reader = threads.start(this::read);
        threads.start(() -> watch(reader, () -> oomKills.claim(killsBefore)));
    }

    private void read() {
        new Lines(Wire.MAX_LINE, wire::receive).read(process.getInputStream());
        try {
            closed("stdout");
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    private void write() {
        try {
            wire.write(process.getOutputStream());
            closed("stdin");
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    /** A pipe mostly closes because the process is exiting, which is the better reason to give. */
    private void closed(String pipe) throws InterruptedException {
        if (!process.waitFor(Duration.ofSeconds(2))) {
            end("closed its " + pipe);
        }
    }

    private void watch(Thread reader, BooleanSupplier oomKilled) {
        try {
            int code = process.waitFor();
            boolean outOfMemory = code == SIGKILLED && !killing && oomKilled.getAsBoolean();
            reader.join(LAST_WORDS);
            end(outOfMemory ? "out of memory, so the kernel killed it" : "exited with code " + code);
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    private void end(String reason) {
        ending = reason;
        wire.fail(reason);
        onEnd.run();
    }

    private synchronized void remember(String line) {
        tail.append(line).append('\n');
        tail.delete(0, Math.max(0, tail.length() - TAIL));
    }

    /** The reason, followed by the last that the process wrote to stderr. */
    synchronized String explain(String reason) {
        return tail.isEmpty() ? reason : reason + ": " + tail.toString().strip();
    }

    /** Why the process is of no more use, or null while it is. */
    @Nullable
    String ending() {
        return ending;
    }

    long pid() {
        return process.pid();
    }

    void probe() {
        tree.survey();
        wire.command("health");
    }

    void askToExit(Duration grace) throws InterruptedException {
        tree.survey();
        wire.command("shutdown");
        process.waitFor(grace);
    }

    void kill(Duration grace) throws InterruptedException {
        killing = true;
        tree.end(grace);
        writer.interrupt();
        errorReader.join(LAST_WORDS);
    }
}
