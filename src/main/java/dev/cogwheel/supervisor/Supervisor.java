package dev.cogwheel.supervisor;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A module's workers and the server in front of them. Both start when it is made. */
public final class Supervisor implements AutoCloseable {
    public static final String TOKEN_VARIABLE = "COGWHEEL_TOKEN";
    private static final int ACCEPT_QUEUE = 1024;

    private final Duration drainLimit;
    private final List<Worker> workers;
    private final InetAddress host;
    private final HttpServer server;
    private final Admission admission = new Admission();
    private final ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();

    /** @throws IllegalArgumentException if the address cannot be listened on, or may not be without a token */
    public Supervisor(ModuleSpec spec, InetSocketAddress address, @Nullable String token, Consumer<String> log) {
        this(spec, address, token, log, Timings.USUAL);
    }

    Supervisor(
            ModuleSpec spec, InetSocketAddress address, @Nullable String token, Consumer<String> log, Timings timings) {
        this.server = listen(address, token != null);
        this.host = address.getAddress();
        this.drainLimit = spec.requestTimeout();
        this.workers = spec.workers().stream()
                .map(worker -> new Worker(worker, spec, timings, log))
                .toList();
        server.setExecutor(threads);
        server.createContext("/", new Routes(workers, new Pipeline(spec.modality(), workers), admission, token));
        workers.forEach(Worker::start);
        server.start();
    }

    private static HttpServer listen(InetSocketAddress address, boolean guarded) {
        String refusal = "cannot listen on " + address.getHostString() + ":" + address.getPort() + ": ";
        if (address.isUnresolved()) {
            throw new IllegalArgumentException(refusal + "the host is unknown");
        }
        if (!guarded && !address.getAddress().isLoopbackAddress()) {
            throw new IllegalArgumentException(refusal + "set " + TOKEN_VARIABLE + ", or use a loopback address");
        }
        // Otherwise each reply's body waits for the client to acknowledge its headers.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        try {
            return HttpServer.create(address, ACCEPT_QUEUE);
        } catch (IOException e) {
            throw new IllegalArgumentException(refusal + e.getMessage(), e);
        }
    }

    public URI url() {
        String name = (host.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : host).getHostAddress();
        return URI.create("http://" + (name.contains(":") ? "[" + name + "]" : name) + ":"
                + server.getAddress().getPort());
    }

    /** Lets the requests in progress finish, then ends every worker's tree. */
    @Override
    public void close() {
        try {
            admission.drain(drainLimit);
            workers.forEach(Worker::stop);
            for (Worker worker : workers) {
                worker.awaitStop();
            }
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        } finally {
            server.stop(0);
            threads.shutdownNow();
        }
    }
}
