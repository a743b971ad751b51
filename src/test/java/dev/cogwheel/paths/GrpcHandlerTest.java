package dev.cogwheel.paths;

import static dev.cogwheel.testing.Waiting.eventually;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import chainguard.workqueue.ProcessResponse;
import chainguard.workqueue.QueueKeyRequest;
import com.google.protobuf.Any;
import com.google.protobuf.ByteString;
import dev.cogwheel.net.AddressGuard;
import dev.cogwheel.net.Network;
import dev.cogwheel.net.Proxies;
import dev.cogwheel.queue.Enqueue;
import dev.cogwheel.queue.Outcome;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.testing.GrpcReconciler;
import dev.cogwheel.testing.Local;
import dev.cogwheel.testing.TestCertificate;
import io.grpc.Context;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.StatusProto;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class GrpcHandlerTest {
    private static final Duration PATIENT = Duration.ofMinutes(5);
    private static final Work WORK = new Work("k", 100, "acme/infra", "a.yaml", "c0ffee", List.of());

    @AutoClose
    private final GrpcReconciler reconciler = new GrpcReconciler(0);

    @AutoClose
    private final GrpcHandler handler = new GrpcHandler(reconciler.address(), PATIENT, Local.network());

    GrpcHandlerTest() throws IOException {}

    private static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }

    private static String retried(Handler handler) {
        Handler.Result result = handler.handle(WORK);
        assertThat(result.findings()).isEmpty();
        assertThat(result.outcome()).isInstanceOf(Outcome.Retry.class);
        return ((Outcome.Retry) result.outcome()).error();
    }

    private void failWith(String type, String detail) {
        reconciler.behave((_, reply) ->
                reply.onError(StatusProto.toStatusRuntimeException(com.google.rpc.Status.newBuilder()
                        .setCode(Status.Code.INTERNAL.value())
                        .setMessage("broken")
                        .addDetails(Any.newBuilder()
                                .setTypeUrl("type.googleapis.com/" + type)
                                .setValue(ByteString.copyFrom(hex(detail))))
                        .build())));
    }

    @Test
    void theBytesAreThoseOfTheProtocol() {
        reconciler.answer(hex("08 1e  12 07 0a 01 62 10 05 18 09  18 01"));
        assertThat(handler.handle(WORK))
                .isEqualTo(Handler.Result.of(new Outcome.Done(
                        Duration.ofSeconds(30), true, List.of(new Enqueue("b", 5, Duration.ofSeconds(9), false)))));
        assertThat(reconciler.requests).containsExactly(hex("0a 01 6b  10 64"));
    }

    @Test
    void anEmptyReplyIsDoneAndLeavesIssuesAlone() {
        assertThat(handler.handle(WORK)).isEqualTo(Handler.Result.of(new Outcome.Done()));
    }

    @Test
    void absurdDelaysAreBounded() {
        reconciler.answer(ProcessResponse.newBuilder()
                .setRequeueAfterSeconds(-1)
                .setRequeueFloor(true)
                .addQueueKeys(QueueKeyRequest.newBuilder().setKey("b").setDelaySeconds(Long.MAX_VALUE))
                .build()
                .toByteArray());
        assertThat(handler.handle(WORK).outcome())
                .isEqualTo(new Outcome.Done(
                        Duration.ZERO, false, List.of(new Enqueue("b", 0, Duration.ofDays(3650), false))));
    }

    @Test
    void onlyNoRetryDetailsStopRetries() {
        failWith("chainguard.workqueue.NoRetryDetails", "0a 02 6e 6f");
        assertThat(handler.handle(WORK))
                .isEqualTo(Handler.Result.of(new Outcome.Rejected(reconciler.address() + ": INTERNAL: broken (no)")));
        failWith("google.rpc.ErrorInfo", "0a 02 6e 6f");
        assertThat(retried(handler)).endsWith("INTERNAL: broken");
        failWith("chainguard.workqueue.NoRetryDetails", "0a 7f");
        assertThat(retried(handler)).endsWith("INTERNAL: broken");
    }

    @Test
    void aReplyIsBoundedInSizeAndTime() {
        reconciler.answer(new byte[(4 << 20) + 1]);
        assertThat(retried(handler)).contains("RESOURCE_EXHAUSTED", "4194304");
        reconciler.behave((_, _) -> {});
        try (GrpcHandler hasty = new GrpcHandler(reconciler.address(), Duration.ofMillis(50), Local.network())) {
            assertThat(retried(hasty)).contains("DEADLINE_EXCEEDED");
        }
    }

    @Test
    void anInterruptionReachesTheReconciler() throws InterruptedException {
        CountDownLatch begun = new CountDownLatch(1);
        CountDownLatch cancelled = new CountDownLatch(1);
        reconciler.behave((_, _) -> {
            Context.current().addListener(_ -> cancelled.countDown(), Runnable::run);
            begun.countDown();
        });
        Thread worker = Thread.startVirtualThread(() -> handler.handle(WORK));
        begun.await();
        worker.interrupt();
        cancelled.await();
        worker.join();
    }

    @Test
    void aReconcilerThatComesBackIsReachedAgain() throws IOException {
        int port = reconciler.port();
        reconciler.close();
        assertThat(retried(handler)).contains("UNAVAILABLE", "refused");
        try (GrpcReconciler again = new GrpcReconciler(port)) {
            eventually(() -> assertThat(handler.handle(WORK).outcome()).isEqualTo(new Outcome.Done()));
            assertThat(again.requests).hasSize(1);
        }
    }

    @Test
    void theGuardIsAskedFirst() {
        Network strict = new Network(new AddressGuard(List.of("other.invalid")), new Proxies(Map.of()));
        try (GrpcHandler guarded = new GrpcHandler(reconciler.address(), PATIENT, strict)) {
            assertThatThrownBy(() -> guarded.handle(WORK)).hasMessageContaining("--allowed-hosts");
        }
        assertThat(reconciler.requests).isEmpty();
    }

    @Test
    void aProxyIsAskedForATunnel() throws Exception {
        try (ServerSocket proxy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                GrpcHandler proxied = new GrpcHandler(
                        "https://reconciler.invalid",
                        PATIENT,
                        new Network(
                                new AddressGuard(List.of()),
                                new Proxies(Map.of("HTTPS_PROXY", "user:pass@127.0.0.1:" + proxy.getLocalPort()))))) {
            Thread worker = Thread.startVirtualThread(() -> proxied.handle(WORK));
            try (Socket tunnel = proxy.accept()) {
                assertThat(new BufferedReader(new InputStreamReader(tunnel.getInputStream(), ISO_8859_1))
                                .lines()
                                .takeWhile(line -> !line.isEmpty()))
                        .contains("CONNECT reconciler.invalid:443 HTTP/1.1", "proxy-authorization: Basic dXNlcjpwYXNz");
            }
            worker.join();
        }
    }

    @Test
    void anUnknownAuthorityIsNotTrusted(@TempDir Path directory) throws Exception {
        TestCertificate.create(directory, "IP:127.0.0.1");
        Server server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .useTransportSecurity(
                        directory.resolve("tls.crt").toFile(),
                        directory.resolve("tls.key").toFile())
                .build()
                .start();
        try (GrpcHandler secure = new GrpcHandler("https://127.0.0.1:" + server.getPort(), PATIENT, Local.network())) {
            assertThat(retried(secure)).contains("UNAVAILABLE", "certification path");
        } finally {
            server.shutdownNow();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.invalid:1", "[::1]:8080", "https://a.invalid", "https://a.invalid:8443"})
    void aGoodAddressNeedsNoConnection(String address) {
        new GrpcHandler(address, PATIENT, Local.network()).close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "a",
                ":80",
                "a:0",
                "a:65536",
                "a:80/x",
                "a:80?x",
                "a b:80",
                "u:p@a:80",
                "http://a:80",
                "dns:///a:80",
                "https://",
                "https://a:",
                "https://a/x"
            })
    void aBadAddressNamesItsField(String address) {
        assertThatThrownBy(() -> new GrpcHandler(address, PATIENT, Local.network()))
                .isInstanceOfSatisfying(
                        Failure.Terminal.class, e -> assertThat(e.reason()).isEqualTo("InvalidSpec"))
                .hasMessageContaining("spec.handler.grpc.address");
    }
}
