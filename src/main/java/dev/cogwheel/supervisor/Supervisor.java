package dev.cogwheel.supervisor;

import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A module's workers and the server in front of them. Both start when it is made. */
public final class Supervisor implements AutoCloseable {
    public static final String TOKEN_VARIABLE = "COGWHEEL_TOKEN";

    private final Duration drainLimit;
    private final List<Worker> workers;
    private final Listener listener;
    private final Routes routes;

    /** @throws IllegalArgumentException if the address cannot be listened on, or may not be without a token */
    public Supervisor(ModuleSpec spec, InetSocketAddress address, @Nullable String token, Consumer<String> log) {
        this(spec, address, token, log, Timings.USUAL, new OomKills(Path.of("/")));
    }

    Supervisor(
            ModuleSpec spec,
            InetSocketAddress address,
            @Nullable String token,
            Consumer<String> log,
            Timings timings,
            OomKills oomKills) {
        this.listener = new Listener(address, token != null);
        // A perceive may wait for the gate and then for the decoder.
        this.drainLimit = spec.requestTimeout().multipliedBy(2);
        this.workers = spec.workers().stream()
                .map(worker -> new Worker(worker, spec, timings, oomKills, log))
                .toList();
        this.routes = new Routes(spec, workers, token);
        workers.forEach(Worker::start);
        listener.start(routes);
    }

    public URI url() {
        return listener.url();
    }

    /** Goes on serving, but turns unready and closes each connection after its reply, so that callers move on. */
    public void announceStop() {
        routes.announceStop();
    }

    /** Lets the requests in progress finish, then ends every worker's tree. */
    @Override
    public void close() {
        announceStop();
        try {
            listener.drain(drainLimit);
            workers.forEach(Worker::stop);
            for (Worker worker : workers) {
                worker.awaitStop();
            }
        } catch (InterruptedException _) {
            workers.forEach(Worker::stop);
            Thread.currentThread().interrupt();
        }
    }
}
