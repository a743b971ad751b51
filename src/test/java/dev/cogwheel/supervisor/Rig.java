package dev.cogwheel.supervisor;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A supervisor of real subprocesses, with short waits. */
final class Rig implements AutoCloseable {
    static final Duration LONG = Duration.ofMinutes(5);
    static final Duration SHORT = Duration.ofMillis(50);
    static final Timings QUICK = new Timings(SHORT, SHORT, LONG, Duration.ofSeconds(1), SHORT);

    final Queue<String> log = new ConcurrentLinkedQueue<>();
    final Client client;
    final Supervisor supervisor;

    Rig(ModuleSpec spec) {
        this(spec, QUICK);
    }

    Rig(ModuleSpec spec, Timings timings) {
        this(spec, timings, null, Path.of("/"));
    }

    Rig(ModuleSpec spec, Timings timings, @Nullable String token, Path root) {
        supervisor = new Supervisor(
                spec,
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                token,
                log::add,
                timings,
                new OomKills(root));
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
