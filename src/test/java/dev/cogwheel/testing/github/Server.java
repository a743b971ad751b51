package dev.cogwheel.testing.github;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.SSLContext;

/** The listening socket and the threads that serve it. */
final class Server implements AutoCloseable {
    private static final int BACKLOG = 1024;

    static {
        // Headers and body are written separately, so Nagle's algorithm would add 40 ms to each reply.
        // The JDK reads this once, when the first server in the process is created.
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    private final ExecutorService executor = Executors.newVirtualThreadPerTaskExecutor();
    private final HttpServer http;
    private final URI origin;

    Server(InetSocketAddress address, SSLContext tls) {
        try {
            if (tls == null) {
                http = HttpServer.create(address, BACKLOG);
            } else {
                HttpsServer https = HttpsServer.create(address, BACKLOG);
                https.setHttpsConfigurator(new HttpsConfigurator(tls));
                http = https;
            }
            InetAddress host =
                    address.getAddress().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address.getAddress();
            int port = http.getAddress().getPort();
            origin = new URI(tls == null ? "http" : "https", null, host.getHostAddress(), port, null, null, null);
        } catch (IOException | URISyntaxException e) {
            throw new IllegalStateException("Cannot listen on " + address, e);
        }
    }

    void start(HttpHandler handler) {
        http.setExecutor(executor);
        http.createContext("/", handler);
        http.start();
    }

    URI origin() {
        return origin;
    }

    @Override
    public void close() {
        http.stop(0);
        // Interrupts the replies that a fault still holds.
        executor.shutdownNow();
    }
}
