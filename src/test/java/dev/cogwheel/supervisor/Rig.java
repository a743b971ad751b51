package dev.cogwheel.supervisor;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;

/** A supervisor of real subprocesses, with short waits. */
final class Rig implements AutoCloseable {
    static final Duration LONG = Duration.ofMinutes(5);
    static final Duration SHORT = Duration.ofMillis(50);

    final Queue<String> log = new ConcurrentLinkedQueue<>();
    final Client client;
    private final Supervisor supervisor;

    Rig(ModuleSpec spec) {
        this(spec, new Timings(SHORT, SHORT, LONG, Duration.ofSeconds(1), SHORT));
    }

    Rig(ModuleSpec spec, Timings timings) {
        supervisor = new Supervisor(
                spec, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), null, log::add, timings);
        client = new Client(supervisor.url(), "");
    }

    static List<String> command(String... quirk) {
        return Stream.concat(Stream.of("python3", "e2e/worker/worker.py"), Stream.of(quirk))
                .toList();
    }

    /** A module with one worker, named w. */
    static ModuleSpec module(List<String> command, Duration health, Duration request, Duration startup) {
        return new ModuleSpec(
                ModuleSpec.Modality.TEXT,
                List.of(new ModuleSpec.WorkerSpec("w", null, command)),
                2,
                health,
                request,
                startup);
    }

    Client ready() {
        client.awaitReady();
        return client;
    }

    @Override
    public void close() {
        supervisor.close();
    }
}
