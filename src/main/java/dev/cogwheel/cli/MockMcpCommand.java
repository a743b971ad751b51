package dev.cogwheel.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.cogwheel.mcp.MockMcpServer;
import dev.cogwheel.mcp.SelfSigned;
import dev.cogwheel.mcp.ServerIdentity;
import dev.cogwheel.net.Call;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "mock-mcp", description = "Serves three MCP tools to test against: echo, add_numbers and get_time.")
@io.quarkus.runtime.annotations.RegisterForReflection
final class MockMcpCommand implements Runnable {
    private static final int MAX_PEM = 1 << 20;

    @Spec
    CommandSpec command;

    @Option(
            names = "--addr",
            paramLabel = "[HOST]:PORT",
            description = "Where to listen. No host means loopback, and port 0 a free one. Default: :13443.")
    String address = ":13443";

    @Option(names = "--cert", paramLabel = "FILE", description = "Serves HTTPS with this PEM certificate chain.")
    @Nullable
    Path certificate;

    @Option(names = "--key", paramLabel = "FILE", description = "The PEM key of --cert.")
    @Nullable
    Path key;

    @Option(
            names = "--self-signed",
            paramLabel = "FILE",
            description = "Serves HTTPS with a new certificate, and writes it here for clients to trust.")
    @Nullable
    Path selfSigned;

    @Option(
            names = "--host",
            paramLabel = "NAME",
            split = ",",
            description = "More names or addresses for --self-signed, beside those of loopback and --addr.")
    List<String> hosts = new ArrayList<>();

    @Option(names = "--log-headers", description = "Prints each request's headers, with credentials masked.")
    boolean logHeaders;

    @Option(names = "--server-id", paramLabel = "ID", description = "Sent with every reply, as Mockmcp-Server-Id.")
    @Nullable
    String serverId;

    @Option(names = "--record-requests", description = "Keeps the latest requests, and serves them at /requests.")
    boolean recordRequests;

    @Override
    public void run() {
        if (serverId != null && !Call.fitsHeader(serverId)) {
            throw new IllegalArgumentException("--server-id must be ASCII with no spaces");
        }
        // Otherwise each reply's body waits for the client to acknowledge its headers.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        InetSocketAddress listener = ListenAddress.parse("--addr", address);
        ServerIdentity identity = identity(listener);
        PrintWriter log = command.commandLine().getErr();
        try (MockMcpServer server = new MockMcpServer(new MockMcpServer.Options(
                listener,
                identity == null ? null : identity.context(),
                serverId,
                logHeaders ? log::println : null,
                recordRequests))) {
            // Only now, so that a second start on a busy port leaves the first one's certificate in place.
            if (selfSigned != null && identity != null) {
                Files.writeString(selfSigned, identity.certificate());
            }
            command.commandLine().getOut().println(server.url());
            new CountDownLatch(1).await();
        } catch (IOException _) {
            throw new IllegalArgumentException("cannot write " + selfSigned);
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
        }
    }

    private @Nullable ServerIdentity identity(InetSocketAddress listener) {
        if ((certificate == null) != (key == null)) {
            throw new IllegalArgumentException("give --cert and --key together");
        }
        if (selfSigned == null && !hosts.isEmpty()) {
            throw new IllegalArgumentException("--host is for --self-signed");
        }
        if (selfSigned == null) {
            return certificate == null || key == null ? null : new ServerIdentity(read(certificate), read(key));
        }
        if (certificate != null) {
            throw new IllegalArgumentException("give --self-signed or --cert, and not both");
        }
        return SelfSigned.create(
                Stream.concat(Stream.of("localhost", "127.0.0.1", "::1", listener.getHostString()), hosts.stream())
                        .distinct()
                        .toList());
    }

    private static String read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(MAX_PEM), ISO_8859_1);
        } catch (IOException _) {
            throw new IllegalArgumentException("cannot read " + file);
        }
    }
}
