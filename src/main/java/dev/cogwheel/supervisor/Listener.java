package dev.cogwheel.supervisor;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** An HTTP server that stops without refusing a request that has reached it. */
final class Listener {
    private static final int ACCEPT_QUEUE = 1024;

    private final InetAddress host;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();
    private int requests;

    /** @throws IllegalArgumentException if the address cannot be listened on, or may not be without a token */
    Listener(InetSocketAddress address, boolean guarded) {
        String refusal = "cannot listen on " + address.getHostString() + ":" + address.getPort() + ": ";
        if (address.isUnresolved()) {
            throw new IllegalArgumentException(refusal + "the host is unknown");
        }
        if (!guarded && !address.getAddress().isLoopbackAddress()) {
            throw new IllegalArgumentException(
                    refusal + "set " + Supervisor.TOKEN_VARIABLE + ", or use a loopback address");
        }
        // Otherwise each reply's body waits for the client to acknowledge its headers.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        // Longer than clients keep an idle connection, so that they close it, and no request crosses our close.
        System.setProperty("sun.net.httpserver.idleInterval", "120");
        this.host = address.getAddress();
        try {
            this.server = HttpServer.create(address, ACCEPT_QUEUE);
        } catch (IOException e) {
            throw new IllegalArgumentException(refusal + e.getMessage(), e);
        }
    }

    void start(HttpHandler handler) {
        server.setExecutor(request -> {
            count(1);
            threads.execute(() -> {
                try {
                    request.run();
                } finally {
                    count(-1);
                }
            });
        });
        server.createContext("/", handler);
        server.start();
    }

    URI url() {
        String name = (host.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : host).getHostAddress();
        return URI.create("http://" + (name.contains(":") ? "[" + name + "]" : name) + ":"
                + server.getAddress().getPort());
    }

    /** Accepts no more connections, serves the open ones until no request is in progress, and then closes them. */
    void drain(Duration limit) throws InterruptedException {
        // The server's own wait never ends once a caller has left in the middle of a reply, so we count too.
        Thread stopper = Thread.ofPlatform().daemon().start(() -> server.stop(Integer.MAX_VALUE));
        try {
            awaitQuiet(limit);
        } finally {
            server.stop(0);
            threads.shutdownNow();
        }
        stopper.join();
    }

    private synchronized void count(int change) {
        requests += change;
        notifyAll();
    }

    private synchronized void awaitQuiet(Duration limit) throws InterruptedException {
        long deadline = System.nanoTime() + limit.toNanos();
        while (requests > 0 && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
        }
    }
}
