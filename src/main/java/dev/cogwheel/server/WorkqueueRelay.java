package dev.cogwheel.server;

import dev.cogwheel.net.Urls;
import io.grpc.CallOptions;
import io.grpc.ClientInterceptors;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.MetadataUtils;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Passes a standby's calls on to the leader, which checks the caller itself. */
final class WorkqueueRelay implements AutoCloseable {
    static final Metadata.Key<String> FORWARDED =
            Metadata.Key.of("cogwheel-forwarded", Metadata.ASCII_STRING_MARSHALLER);

    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private @Nullable ManagedChannel channel;

    <Q, A> A forward(Optional<String> leader, MethodDescriptor<Q, A> method, Metadata headers, Q request) {
        // While the lease changes hands, two replicas may each take the other for the leader.
        if (leader.isEmpty() || headers.containsKey(FORWARDED)) {
            throw Workqueue.refusal(Status.UNAVAILABLE, "no replica leads at the moment; try again");
        }
        Metadata passed = new Metadata();
        passed.merge(headers, Set.of(Workqueue.AUTHORIZATION, Workqueue.RECONCILER));
        passed.put(FORWARDED, "true");
        ManagedChannel open = channel(leader.get());
        try {
            return ClientCalls.blockingUnaryCall(
                    ClientInterceptors.intercept(open, MetadataUtils.newAttachHeadersInterceptor(passed)),
                    method,
                    CallOptions.DEFAULT.withDeadlineAfter(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS),
                    request);
        } catch (StatusRuntimeException e) {
            // An answer of the leader's own has no cause.
            if (e.getCause() == null && e.getStatus().getCode() != Status.Code.DEADLINE_EXCEEDED) {
                throw e;
            }
            open.enterIdle();
            throw Workqueue.refusal(Status.UNAVAILABLE, "the leader cannot be reached; try again");
        }
    }

    /** The address is a replica's and not a tenant's, so neither the address guard nor a proxy applies. */
    private synchronized ManagedChannel channel(String address) {
        if (channel == null || !channel.authority().equals(address)) {
            close();
            channel = NettyChannelBuilder.forTarget(Urls.grpcTarget(address))
                    .overrideAuthority(address)
                    .proxyDetector(_ -> null)
                    .usePlaintext()
                    .build();
        }
        return channel;
    }

    @Override
    public synchronized void close() {
        if (channel != null) {
            channel.shutdown();
        }
    }
}
