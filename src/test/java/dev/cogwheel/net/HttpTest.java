package dev.cogwheel.net;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.cogwheel.testing.Local;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Two loopback servers, which differ in their port and so in their origin. */
class HttpTest {
    private final List<String> seen = new CopyOnWriteArrayList<>();
    private HttpServer home;
    private HttpServer other;

    @BeforeEach
    void start() throws IOException {
        home = server("home");
        other = server("other");
    }

    @AfterEach
    void stop() {
        home.stop(0);
        other.stop(0);
    }

    /** Answers {@code /STATUS?LOCATION} with that redirect, and anything else with 100 bytes. */
    private HttpServer server(String name) throws IOException {
        HttpServer server =
                HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0, "/", exchange -> {
                    var headers = exchange.getRequestHeaders();
                    seen.add(Stream.of(
                                    name,
                                    exchange.getRequestMethod(),
                                    headers.getFirst("authorization"),
                                    headers.getFirst("x-api-key"),
                                    headers.getFirst("proxy-authorization"))
                            .filter(Objects::nonNull)
                            .collect(joining(" ")));
                    String location = exchange.getRequestURI().getRawQuery();
                    exchange.getResponseHeaders().add("location", String.valueOf(location));
                    exchange.sendResponseHeaders(
                            location == null
                                    ? 200
                                    : Integer.parseInt(
                                            exchange.getRequestURI().getPath().substring(1)),
                            100);
                    exchange.getResponseBody().write(new byte[100]);
                    exchange.close();
                });
        server.start();
        return server;
    }

    private static String address(HttpServer server) {
        return "127.0.0.1:" + server.getAddress().getPort();
    }

    private Reply send(String method, String path, String... allowed) {
        URI url = URI.create("http://" + address(home) + path);
        Call call = method.equals("GET") ? Call.get(url) : Call.json(method, url, "{}");
        return new Network(new AddressGuard(List.of(allowed)), new Proxies(Map.of()))
                .trusting("")
                .send(call.with("Authorization", "secret").with("X-Api-Key", "key"));
    }

    @Test
    void aCredentialFollowsARedirectOnlyWithinItsOrigin() {
        assertThat(send("GET", "/301?/302?http://" + address(other) + "/307?http://" + address(home) + "/")
                        .status())
                .isEqualTo(200);
        assertThat(seen).containsExactly("home GET secret key", "home GET secret key", "other GET", "home GET");
    }

    @Test
    void aRedirectIsJudgedLikeAFirstRequest() {
        assertThatThrownBy(() -> send("GET", "/302?http://" + address(other) + "/", address(home)))
                .hasMessageContaining("--allowed-hosts");
        assertThat(seen).containsExactly("home GET secret key");
    }

    @Test
    void aWriteKeepsItsMethodAndItsOriginOrIsNotRepeated() {
        assertThat(send("POST", "/307?/").status()).isEqualTo(200);
        assertThat(send("POST", "/301?/").status()).isEqualTo(301);
        assertThatThrownBy(() -> send("POST", "/307?http://" + address(other) + "/"))
                .hasMessageContaining("not followed");
        assertThat(seen).hasSize(4).containsOnly("home POST secret key");
    }

    @Test
    void redirectsAndRepliesAreBounded() {
        assertThatThrownBy(() -> send("GET", "/302?".repeat(7) + "/")).hasMessageContaining("more than 5 times");
        Call small = Call.get(URI.create("http://" + address(home))).limitedTo(Duration.ofSeconds(30), 99);
        assertThatThrownBy(() -> Local.network().trusting("").send(small)).hasMessageContaining("limit of 99 bytes");
    }

    @Test
    void aProxyGetsTheRequestAndItsOwnPassword() {
        Http http = new Network(
                        new AddressGuard(List.of()),
                        new Proxies(Map.of("HTTP_PROXY", "http://user:pass@" + address(other))))
                .trusting("");
        assertThat(http.send(Call.get(URI.create("http://github.invalid/"))).status())
                .isEqualTo(200);
        assertThat(seen).containsExactly("other GET Basic dXNlcjpwYXNz");
    }
}
