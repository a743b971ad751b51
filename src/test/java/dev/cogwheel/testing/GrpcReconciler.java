package dev.cogwheel.testing;

import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCalls;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A reconciler on loopback. It deals in bytes, so that it owes nothing to our own .proto. */
public final class GrpcReconciler implements AutoCloseable {
    private static final String SERVICE = "chainguard.workqueue.WorkqueueService";
    private static final MethodDescriptor.Marshaller<byte[]> BYTES = new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(byte[] value) {
            return new ByteArrayInputStream(value);
        }

        @Override
        public byte[] parse(InputStream stream) {
            try {
                return stream.readAllBytes();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    };

    public final List<byte[]> requests = new CopyOnWriteArrayList<>();
    private final Server server;
    private volatile ServerCalls.UnaryMethod<byte[], byte[]> behaviour;

    /** Answers with an empty OK until it is told otherwise. Port 0 is any. */
    public GrpcReconciler(int port) throws IOException {
        answer(new byte[0]);
        server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), port))
                .addService(ServerServiceDefinition.builder(SERVICE)
                        .addMethod(
                                MethodDescriptor.newBuilder(BYTES, BYTES)
                                        .setType(MethodDescriptor.MethodType.UNARY)
                                        .setFullMethodName(SERVICE + "/Process")
                                        .build(),
                                ServerCalls.asyncUnaryCall((request, reply) -> {
                                    requests.add(request);
                                    behaviour.invoke(request, reply);
                                }))
                        .build())
                .build()
                .start();
    }

    public void behave(ServerCalls.UnaryMethod<byte[], byte[]> next) {
        behaviour = next;
    }

    public void answer(byte[] message) {
        behave((_, reply) -> {
            reply.onNext(message);
            reply.onCompleted();
        });
    }

    public int port() {
        return server.getPort();
    }

    public String address() {
        return "127.0.0.1:" + port();
    }

    @Override
    public void close() {
        server.shutdownNow();
        Waiting.eventually(server::awaitTermination);
    }
}
