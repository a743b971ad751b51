package dev.cogwheel.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Vertx;
import io.vertx.ext.web.Router;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BusRelayTest {
    private static final String HOST = "127.0.0.1";
    private static final int PATIENCE_MILLIS = 30_000;

    @AutoClose
    final Vertx vertx = Vertx.vertx();

    private int standbyOf(ServerSocket leader) {
        BusRelay relay = new BusRelay(() -> Optional.of(HOST + ":" + leader.getLocalPort()));
        Router router = Router.router(vertx);
        router.route().handler(context -> {
            context.request().pause();
            relay.forward(new BusExchange(context));
        });
        return vertx.createHttpServer()
                .requestHandler(router)
                .listen(0, HOST)
                .toCompletionStage()
                .toCompletableFuture()
                .join()
                .actualPort();
    }

    private static BufferedReader reader(Socket socket) throws IOException {
        socket.setSoTimeout(PATIENCE_MILLIS);
        return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Content-Length: 9\r\n\r\n",
                "Content-Length: 9\r\n\r\nx",
                "Transfer-Encoding: chunked\r\n\r\n1\r\nx\r\n"
            })
    void anAnswerToAWithheldBodyFreesTheConnectionToTheLeader(String rest) throws IOException {
        try (ServerSocket leader = new ServerSocket(0, 1, InetAddress.ofLiteral(HOST));
                Socket caller = new Socket(InetAddress.ofLiteral(HOST), standbyOf(leader))) {
            leader.setSoTimeout(PATIENCE_MILLIS);
            caller.getOutputStream().write(("POST /act HTTP/1.1\r\nHost: a\r\n" + rest).getBytes(UTF_8));
            try (Socket upstream = leader.accept()) {
                BufferedReader relayed = reader(upstream);
                assertThat(relayed.readLine()).startsWith("POST /act");
                upstream.getOutputStream()
                        .write("HTTP/1.1 401 Unauthorized\r\nContent-Length: 2\r\n\r\n{}".getBytes(UTF_8));
                assertThat(reader(caller).readLine()).contains("401");
                assertThat(relayed.readAllAsString())
                        .as("all that came before the close")
                        .contains("Cogwheel-Forwarded");
            }
        }
    }
}
