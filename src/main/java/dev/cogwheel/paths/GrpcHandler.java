package dev.cogwheel.paths;

import chainguard.workqueue.NoRetryDetails;
import chainguard.workqueue.ProcessRequest;
import chainguard.workqueue.ProcessResponse;
import chainguard.workqueue.WorkqueueServiceGrpc;
import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.cogwheel.net.Network;
import dev.cogwheel.net.Urls;
import dev.cogwheel.queue.Delays;
import dev.cogwheel.queue.Enqueue;
import dev.cogwheel.queue.Outcome;
import dev.cogwheel.reconcile.Failure;
import dev.cogwheel.text.Text;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Hands a key to a reconciler that speaks {@code chainguard.workqueue}. It does its own writing, so has no findings. */
final class GrpcHandler implements Handler {
    private static final int REPLY_LIMIT = 4 << 20;
    private static final int ERROR_LIMIT = 1000;
    private static final Metadata.Key<byte[]> DETAILS =
            Metadata.Key.of("grpc-status-details-bin", Metadata.BINARY_BYTE_MARSHALLER);

    private final URI url;
    private final Duration timeout;
    private final Network network;
    private @Nullable ManagedChannel channel;
    private boolean closed;

    /** Checks the address, and makes no connection. */
    GrpcHandler(String address, Duration timeout, Network network) {
        boolean tls = Text.fold(address).startsWith("https://");
        String text = tls ? address : "http://" + address;
        this.url = Urls.parse(text)
                .filter(parsed -> text.equals(parsed.getScheme() + "://" + parsed.getRawAuthority()))
                .filter(parsed -> parsed.getPort() > 0 || (tls && parsed.getPort() < 0 && !text.endsWith(":")))
                .orElseThrow(() -> new Failure.Terminal(
                        "InvalidSpec",
                        "spec.handler.grpc.address must be HOST:PORT, or https://HOST[:PORT] for TLS, with no path"));
        this.timeout = timeout;
        this.network = network;
    }

    @Override
    public Result handle(Work work) {
        network.admit(url);
        ManagedChannel open = channel();
        try {
            return Result.of(done(WorkqueueServiceGrpc.newBlockingStub(open)
                    .withDeadlineAfter(timeout.toMillis(), TimeUnit.MILLISECONDS)
                    .withMaxInboundMessageSize(REPLY_LIMIT)
                    .process(ProcessRequest.newBuilder()
                            .setKey(work.key())
                            .setPriority(work.priority())
                            .build())));
        } catch (StatusRuntimeException e) {
            Status.Code code = e.getStatus().getCode();
            if (code == Status.Code.UNAVAILABLE || code == Status.Code.DEADLINE_EXCEEDED) {
                // The next call connects afresh, rather than wait out gRPC's own backoff or use a dead connection.
                open.enterIdle();
            }
            return Result.of(noRetry(e.getTrailers())
                    .<Outcome>map(reason -> new Outcome.Rejected(describe(e.getStatus(), reason)))
                    .orElseGet(() -> new Outcome.Retry(describe(e.getStatus(), ""))));
        }
    }

    private static Outcome done(ProcessResponse reply) {
        Duration again = Delays.ofSeconds(reply.getRequeueAfterSeconds());
        return new Outcome.Done(
                again,
                again.isPositive() && reply.getRequeueFloor(),
                reply.getQueueKeysList().stream()
                        .map(more -> new Enqueue(
                                more.getKey(), more.getPriority(), Delays.ofSeconds(more.getDelaySeconds()), false))
                        .toList());
    }

    /** The reason not to try again. Details that cannot be read give none. */
    private static Optional<String> noRetry(@Nullable Metadata trailers) {
        byte[] details = trailers == null ? null : trailers.get(DETAILS);
        if (details == null) {
            return Optional.empty();
        }
        try {
            for (Any detail : com.google.rpc.Status.parseFrom(details).getDetailsList()) {
                if (detail.getTypeUrl().endsWith("/chainguard.workqueue.NoRetryDetails")) {
                    return Optional.of(
                            NoRetryDetails.parseFrom(detail.getValue()).getMessage());
                }
            }
            return Optional.empty();
        } catch (InvalidProtocolBufferException _) {
            return Optional.empty();
        }
    }

    private String describe(Status status, String reason) {
        StringBuilder text = new StringBuilder(url.getRawAuthority() + ": " + status.getCode());
        if (status.getDescription() != null) {
            text.append(": ").append(status.getDescription());
        }
        // Of a failed connection gRPC itself says only "io exception".
        if (status.getCause() != null && status.getCause().getMessage() != null) {
            text.append(": ").append(status.getCause().getMessage());
        }
        if (!reason.isEmpty()) {
            text.append(" (").append(reason).append(')');
        }
        return Text.cut(Text.oneLine(text.toString()), ERROR_LIMIT);
    }

    private synchronized ManagedChannel channel() {
        if (closed) {
            throw new Failure.Transient("Unreachable", "stopped before calling " + url.getRawAuthority());
        }
        if (channel == null) {
            channel = network.channel(url);
        }
        return channel;
    }

    /** Calls that are under way may finish. */
    @Override
    public synchronized void close() {
        closed = true;
        if (channel != null) {
            channel.shutdown();
        }
    }
}
